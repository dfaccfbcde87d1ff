;; A function is called for its effect, and another as a test.
;; => 42
(define (put [t : (Vector Integer)]) : Void (vector-set! t 0 42))
(define (yes) : Boolean #t)
(let ([t (vector 0)]) (begin (put t) (if (yes) (vector-ref t 0) 0)))
