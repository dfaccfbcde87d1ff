;; => (#t 1 3 . #f)
(cons (and) (cons (and 1) (cons (and 1 2 3) (and 1 #f 3))))
