;; => ((1 . 2) 3 . 4)
(cons (cons 1 2) (cons 3 4))
