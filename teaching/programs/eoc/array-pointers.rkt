;; An array of tuples, longer than a tuple can be, is collected.
;; input: 69
;; => 42
(let ([a (make-vector 70 (vector 2))])
  (begin
    (vector-set! a (read) (vector 40))
    (vector 0)
    (+ (vector-ref (vector-ref a 69) 0) (vector-ref (vector-ref a 0) 0))))
