;; => 42
(define (adder [x : Integer]) : (Integer -> Integer)
  (lambda: ([y : Integer]) : Integer (+ x y)))
((adder 40) 2)
