;; => (6 . 1)
(let ([f (lambda (a b) (set! a (+ a 5)) (cons a b))]) (f 1 1))
