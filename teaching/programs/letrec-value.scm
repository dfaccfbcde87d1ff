;; => 5
(letrec ([f (lambda () x)] [x 5]) (f))
