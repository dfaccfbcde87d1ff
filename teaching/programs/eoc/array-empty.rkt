;; An array may have no elements.
;; => 42
(let ([a (make-vector 0 #t)]) (+ (vector-length (make-vector 42 a)) (vector-length a)))
