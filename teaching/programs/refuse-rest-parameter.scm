;; Refuse a rest parameter.
(let ([f (lambda (x . y) x)]) (f 1))
