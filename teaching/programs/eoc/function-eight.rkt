;; Eight do not, and one of the last is a pointer.
;; => 42
(define (eight [a : Integer] [b : Integer] [c : Integer] [d : Integer] [e : Integer]
               [f : Integer] [g : (Vector Integer)] [h : Integer])
  : Integer
  (+ (- a b) (+ (- c d) (+ (- e f) (- (vector-ref g 0) h)))))
(eight 9 1 10 2 11 3 (vector 22) 4)
