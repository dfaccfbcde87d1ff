;; A function is passed, kept in a tuple, and hidden by a parameter.
;; => 42
(define (add [x : Integer]) : Integer (+ x 1))
(define (twice [add : (Integer -> Integer)] [x : Integer]) : Integer (add (add x)))
(twice (vector-ref (vector add) 0) 40)
