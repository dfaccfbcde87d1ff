;; => 2
(cdr (cons 1 2))
