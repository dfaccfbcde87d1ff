;; Six parameters just fit in registers.
;; => 42
(define (six [a : Integer] [b : Integer] [c : Integer] [d : Integer] [e : Integer] [f : Integer])
  : Integer
  (+ (- a b) (+ (- c d) (- e f))))
(six 20 1 15 2 13 3)
