(export make-item item-number item-name restock total describe length)
