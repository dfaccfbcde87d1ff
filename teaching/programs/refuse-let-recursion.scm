;; Refuse a let whose init uses its own variable.
(let ([f (lambda () (f))]) 1)
