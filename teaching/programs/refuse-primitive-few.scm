;; Refuse a primitive with too few operands.
(+ 1)
