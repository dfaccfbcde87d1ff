;; A length comes from the header, beside the bits for pointers.
;; => 42
(+ 37 (+ (vector-length (vector (vector 1) 2 3 4)) (vector-length (vector #f))))
