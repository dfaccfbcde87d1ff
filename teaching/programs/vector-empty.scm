;; => (#() . 0)
(let ([v (make-vector 0)]) (cons v (vector-length v)))
