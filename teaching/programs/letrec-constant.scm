;; => 5
(letrec ([x 5]) x)
