;; => (2 . 1)
(let ([p (cons #f 0)]) (cons (if (car p) 1 2) (if (cdr p) 1 2)))
