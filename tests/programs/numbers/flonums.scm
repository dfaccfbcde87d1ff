;; Flonums, self-tagged and boxed, beside exact numbers and at their special values.
(import (scheme base) (scheme inexact) (scheme write))

(define (show . results)
  (write results)
  (newline))

(define (describe x)
  (show x (- x) (abs x) (zero? x) (positive? x) (negative? x) (integer? x) (rational? x)
        (finite? x) (infinite? x) (nan? x)))

(for-each describe '(0.0 -0.0 -2.5 3.0 1.5e-30 -2.5e40 +inf.0 -inf.0 +nan.0))
(show (+ 0.1 0.2) (+ 1 0.5) (* 1/2 3.0) (/ 1 0.0) (/ -1.0 0.0) (* 1.5e30 2) (/ 3e-40 1e-40))
(show (= 0.0 -0.0) (eqv? 0.0 -0.0) (eqv? 2 2.0) (eqv? 1.5e30 (* 3e30 0.5)) (= +nan.0 +nan.0))
(show (= 9007199254740993 9007199254740992.0) (< 9007199254740992.0 9007199254740993))
(show (max 1 2.0) (max 3 2.0) (min 1 2 0.5 4) (max 1/2 1/3) (max 1.0 +nan.0) (min +nan.0 1))
(show (round 0.5) (round 1.5) (round -2.5) (floor -0.5) (ceiling 0.2) (truncate -7.9))
(show (quotient 17.0 5) (remainder -17 5.0) (modulo -17.0 5.0) (gcd 12.0 18) (even? 4.0) (odd? 1e20))
(show (sqrt 16) (sqrt 9/4) (sqrt 2) (sqrt 6.25) (= (sqrt (expt 10 600)) (expt 10 300)))
(show (expt 2.0 10) (expt -2.0 3) (expt 2 0.5) (expt 4 -0.5) (expt -2 2.0))
(show (log 8 2) (round (log (expt 10 1000))) (atan 1 1) (atan 0 -1) (exp 1) (sin 0) (cos 0))
