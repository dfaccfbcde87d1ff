;; => #t
(let ([f (lambda () '(1 . 2))]) (eq? (f) (f)))
