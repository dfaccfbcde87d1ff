;; => (#f 1 2 . #f)
(cons (or) (cons (or 1) (cons (or #f 2 3) (or #f #f))))
