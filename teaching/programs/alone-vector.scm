;; => 7
(let ([v (make-vector 2)]) (vector-set! v 1 7) (vector-ref v 1))
