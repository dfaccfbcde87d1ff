;; These constants do not fit in an instruction.
;; input: 40
;; => 42
(let ([x (+ (read) 10000000000)]) (- x 9999999998))
