;; Refuse an unbound variable.
(let ([x 1]) y)
