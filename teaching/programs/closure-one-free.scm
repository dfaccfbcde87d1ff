;; => 11
(let ([x 10]) (letrec ([f (lambda (y) (+ y x))]) (f 1)))
