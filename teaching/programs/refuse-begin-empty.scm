;; Refuse a begin with nothing in it.
(let ([x (begin)]) 1)
