;; A comparison's result is kept, and negated.
;; input: 3
;; => 42
(let ([b (< (read) 0)]) (let ([c (not b)]) (if (eq? b c) 0 (if c 42 1))))
