;; => 1
(let ([x (letrec ([f (lambda () 1)]) (f))]) x)
