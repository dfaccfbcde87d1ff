(define-macro (table) (list 'quote (make-hash-table)))
(table)
