;; Refuse a primitive that is not an operator.
(let ([f car]) 1)
