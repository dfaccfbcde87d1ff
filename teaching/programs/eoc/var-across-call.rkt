;; A value outlives a call.
;; input: 30 18
;; => 42
(let ([x (read)]) (let ([y (read)]) (+ (- x y) x)))
