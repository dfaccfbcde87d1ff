;; => (#t #f . #f)
(cons (not #f) (cons (not 0) (not '())))
