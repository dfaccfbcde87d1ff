;; A read whose value is not used still takes its input.
;; input: 1 42
;; => 42
(let ([x (read)]) (read))
