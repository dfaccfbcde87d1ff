;; => 1
(letrec ([g (lambda (x) (let ([f (lambda () x)]) (f)))]) (g 1))
