(define v (make-vector 3))

(do ([i 0 (+ i 1)]) (#f)
  (display (vector-ref v i)))
