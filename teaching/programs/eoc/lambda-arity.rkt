;; The arity is the source's.
;; => 42
(define (one [x : Integer]) : Integer x)
(+ 39 (+ (procedure-arity one)
         (procedure-arity (lambda: ([x : Integer] [y : Integer]) : Integer x))))
