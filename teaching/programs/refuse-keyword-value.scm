;; Refuse a keyword that is not an operator.
(cons 1 if)
