;; A variable is the second operand of its own new value.
;; input: 8
;; => 42
(let ([x (read)]) (begin (set! x (- 50 x)) x))
