;;; Bignums: digits of pi and of a square root, a harmonic sum, and modular powers.

(import (scheme base) (scheme read) (scheme write))

;; The arctangent of 1/n, times `unit`.
(define (arctangent n unit)
  (let loop ((power (quotient unit n)) (divisor 1) (sign 1) (sum 0))
    (if (zero? power)
        sum
        (loop (quotient power (* n n)) (+ divisor 2) (- sign) (+ sum (* sign (quotient power divisor)))))))

(define (pi unit) (* 4 (- (* 4 (arctangent 5 unit)) (arctangent 239 unit))))

(define (root n guess)
  (let ((better (quotient (+ guess (quotient n guess)) 2)))
    (if (>= better guess) guess (root n better))))

(define (harmonic terms)
  (do ((n 1 (+ n 1)) (sum 0 (+ sum (/ 1 n))))
      ((> n terms) sum)))

(define (modular-power base exponent modulus)
  (cond ((zero? exponent) 1)
        ((odd? exponent) (modulo (* base (modular-power base (- exponent 1) modulus)) modulus))
        (else (modular-power (modulo (square base) modulus) (quotient exponent 2) modulus))))

(define (probable-primes from count)
  (do ((n from (+ n 2))
       (found 0 (if (= (modular-power 2 (- n 1) n) 1) (+ found 1) found)))
      ((>= n (+ from count)) found)))

(define (digit-sum n)
  (apply + (map (lambda (digit) (- (char->integer digit) (char->integer #\0)))
                (string->list (number->string n)))))

(let* ((digits (read)) (unit (expt 10 digits)))
  (write (list (digit-sum (pi unit))
               (digit-sum (root (* 2 unit unit) (* 2 unit)))
               (digit-sum (numerator (harmonic (quotient digits 4))))
               (probable-primes (+ (expt 2 127) 1) (quotient digits 4))))
  (newline))
