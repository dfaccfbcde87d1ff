;; In the frame, each of these moves has two operands in memory.
;; input: 42
;; => 42
(let ([a (read)]) (let ([b a]) (let ([c (+ a b)]) (- c b))))
