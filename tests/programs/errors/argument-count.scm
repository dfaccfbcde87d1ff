(define (add a b) (+ a b))
(define (call-with-one f) (f 1))

(call-with-one add)
