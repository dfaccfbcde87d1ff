;; Refuse a not with two operands.
(not 1 2)
