;; => (#f #f . #t)
(let ([f (lambda (a b) (> a b))]) (cons (f 1 2) (cons (f 2 2) (f 3 2))))
