;; => 1
(car (cons 1 2))
