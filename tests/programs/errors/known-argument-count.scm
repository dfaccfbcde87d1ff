;; The compiler only warns, since the call might never run.
(define (add a b) (+ a b))

(display "before")
(add 1 2 3)
