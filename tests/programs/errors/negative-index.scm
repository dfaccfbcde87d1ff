(define (clear-before! v i)
  (vector-set! v (- i 1) 0))

(clear-before! (make-vector 3) 0)
