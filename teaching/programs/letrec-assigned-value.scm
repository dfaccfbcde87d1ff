;; => 6
(letrec ([x 5] [f (lambda () (set! x (+ x 1)))]) (f) x)
