;; => 3
(vector-length (make-vector 3))
