;; Both operands of a comparison are constants.
;; => 42
(if (< 1 2) (if (eq? #t (>= 1 2)) 0 42) 1)
