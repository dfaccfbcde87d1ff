;; Long integers, in enough quantity that collections happen in the middle of the arithmetic.
(import (scheme base) (scheme write))

(define (show . results)
  (write results)
  (newline))

(define (factorial n)
  (do ((i 1 (+ i 1)) (product 1 (* product i))) ((> i n) product)))

(define (fibonacci n)
  (do ((i 0 (+ i 1)) (a 0 b) (b 1 (+ a b))) ((= i n) a)))

;; The arctangent of 1/x, times scale.
(define (arctangent-of-inverse x scale)
  (do ((power (quotient scale x) (quotient power (- (* x x))))
       (n 1 (+ n 2))
       (sum 0 (+ sum (quotient power n))))
      ((zero? power) sum)))

(define (pi-digits count)
  (let ((scale (expt 10 (+ count 10))))
    (quotient (- (* 16 (arctangent-of-inverse 5 scale)) (* 4 (arctangent-of-inverse 239 scale)))
              (expt 10 10))))

(show (factorial 30) (fibonacci 200))
(show (pi-digits 70))
(show (modulo (pi-digits 3000) 1000000007))
(show (string-length (number->string (factorial 3000))) (/ (factorial 3000) (factorial 2998)))
(show (= (gcd (fibonacci 30000) (fibonacci 20000)) (fibonacci 10000)))
(show (lcm (expt 6 30) (expt -10 25)) (expt -1 (expt 10 30)) (expt 0 (expt 10 30)))
(call-with-values (lambda () (exact-integer-sqrt (* 2 (expt 10 60)))) show)
