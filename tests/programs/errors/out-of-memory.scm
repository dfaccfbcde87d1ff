(display "before")
(vector-length (make-vector 1000000000000000))
