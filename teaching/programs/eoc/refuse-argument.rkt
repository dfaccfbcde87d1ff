;; An argument has the wrong type.
(define (f [x : Integer]) : Integer x)
(f #t)
