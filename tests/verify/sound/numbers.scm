(define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1)))))
(define (halve x times) (if (= times 0) x (halve (* x 0.5) (- times 1))))
(define seven (vector-length (make-vector 7)))

(list (factorial 25) (quotient (factorial 22) (- (factorial 20))) (modulo (- seven) 3) (remainder 30 seven)
      (halve 3.0 seven) (halve 1.0 100) (< 1 1.5) (eqv? (factorial 21) (factorial 21)))
