;; A tail call passes its parameters in another order.
;; => 42
(define (turn [n : Integer] [a : Integer] [b : Integer]) : Integer
  (if (eq? n 0) (- a b) (turn (- n 1) b a)))
(turn 3 8 50)
