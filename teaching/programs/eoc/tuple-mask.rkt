;; The pointers are at one end, and an integer looks like a pointer.
;; => 42
(let ([t (vector (vector 2) 8 32)])
  (let ([u (vector 0)])
    (+ (vector-ref (vector-ref t 0) 0) (+ (vector-ref t 1) (vector-ref t 2)))))
