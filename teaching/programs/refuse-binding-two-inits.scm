;; Refuse a binding with two inits.
(let ([x 1 2]) x)
