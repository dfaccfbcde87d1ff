;; => 1
(letrec ([walk (lambda (n v)
                 (if (= n 0) (vector-length v) (walk (- n 1) (make-vector 1))))])
  (walk 500 (make-vector 0)))
