(define (twice [f : (Integer -> Integer)]) : (Integer -> Integer)
  (lambda: ([x : Integer]) : Integer (f (f x))))
(define (square [x : Integer]) : Integer (* x x))
(define (main [if : Integer] [x.1 : Boolean]) : Integer if)

(let ([table (vector square (twice square) main)])
  (begin
    (vector-set! table 0 (twice (vector-ref table 1)))
    (if (or (eq? ((vector-ref table 0) 100) (* ((twice (twice square)) 10) ((twice (twice square)) 10)))
            (eq? (read) 0))
        (main (+ (* 10 (vector-length table)) (procedure-arity (vector-ref table 2))) #t)
        0)))
