;; Refuse a binding with no init.
(let ([x]) 1)
