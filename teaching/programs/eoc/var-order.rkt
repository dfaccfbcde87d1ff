;; Operands are evaluated from left to right.
;; input: 52 10
;; => 42
(- (read) (read))
