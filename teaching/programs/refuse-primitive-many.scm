;; Refuse a primitive with too many operands.
(+ 1 2 3)
