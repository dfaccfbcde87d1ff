;; => 7
(let ([v (make-vector 1)] [n 7])
  (vector-set! v 0 (lambda () n))
  ((vector-ref v 0)))
