;; => 0
(letrec ([down (lambda (n) (if (= n 0) 0 (down (- n 1))))]) (down 2000))
