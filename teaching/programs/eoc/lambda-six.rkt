;; With its closure, this has seven parameters.
;; => 42
(let ([g 3])
  ((lambda: ([a : Integer] [b : Integer] [c : Integer] [d : Integer] [e : Integer] [f : Integer])
     : Integer
     (+ (- a b) (+ (- c d) (+ (- e f) g))))
   20 1 15 2 10 3))
