;; => (2 . 1)
(let ([p (cons 1 2)]) (cons (cdr p) (car p)))
