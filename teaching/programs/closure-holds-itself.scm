;; => #t
(letrec ([f (lambda () f)]) (eq? f (f)))
