;; => 2
(let ([f (lambda () 1)]) (set! f (lambda () 2)) (f))
