;; => 1
(let ([f (lambda (x) x)]) (if (f #t) 1 (cons (f) ((lambda (a) a) 1 2))))
