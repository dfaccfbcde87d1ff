;; => (5 1 . 2)
(letrec ([x (+ 2 3)] [p (cons 1 2)]) (cons x p))
