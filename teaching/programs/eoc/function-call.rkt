;; A call, with its arguments in order.
;; => 42
(define (less [x : Integer] [y : Integer]) : Integer (- x y))
(+ (less 50 10) 2)
