;; => (2 . 1)
(let ([f (lambda (x) x)]) (cons (if (f #f) 1 2) (if (f 0) 1 2)))
