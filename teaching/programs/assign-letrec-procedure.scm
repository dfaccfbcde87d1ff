;; => 2
(letrec ([f (lambda () 1)] [g (lambda () (f))])
  (set! f (lambda () 2))
  (g))
