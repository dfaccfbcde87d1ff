;; An if is an operand, and a let is a test.
;; input: 5
;; => 42
(+ (if (let ([x (read)]) (not (> x 5))) 40 0) (if #f 0 2))
