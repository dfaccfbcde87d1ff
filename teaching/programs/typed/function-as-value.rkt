;; => 40
(define (twice [f : (Integer -> Integer)] [x : Integer]) : Integer (f (f x)))
(define (double [x : Integer]) : Integer (+ x x))
(twice double 10)
