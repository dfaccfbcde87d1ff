;; The backtrace is the same whether or not these calls are inlined.
(define (inner x) (error "bad thing:" x))
(define (middle x) (+ 1 (inner x)))
(define (outer x) (cons x (map middle (list x))))
(display (outer 5))
