;; => 1
(letrec ([f (lambda (x) x)]) (letrec ([g (lambda () (f (f 1)))]) (g)))
