;; Both kinds of minus, with complex operands.
;; => 42
(- (+ 30 2) (- 10))
