;; A negative index is trapped.
;; input: -1
;; => 255
(let ([a (make-vector 2 42)]) (begin (vector-set! a (read) 1) 42))
