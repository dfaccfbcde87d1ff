;; Each closure has its own free variables.
;; => 42
(define (adder [x : Integer]) : (Integer -> Integer)
  (let ([y 4]) (lambda: ([z : Integer]) : Integer (+ (- x y) z))))
(let ([g (adder 5)]) (let ([h (adder 19)]) (+ (g 11) (h 15))))
