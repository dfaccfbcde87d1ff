(define (twice f x) (f (f x)))

(twice 5 car)
