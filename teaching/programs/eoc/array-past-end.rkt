;; An index at the length is trapped.
;; input: 2
;; => 255
(let ([a (make-vector 2 42)]) (vector-ref a (read)))
