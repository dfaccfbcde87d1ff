;; => (1 . 0)
(let ([p (cons 0 0)]) (letrec ([f (lambda () (set-car! p 1))]) (f)) p)
