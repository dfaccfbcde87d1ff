;; The sign of a zero survives every operation that can keep it.
(import (scheme base) (scheme write) (scheme inexact) (scheme complex))

(define (show . results)
  (write results)
  (newline))

;; An exact zero is an identity of addition: as a constant, through apply, and in a float loop.
(show (+ -0.0) (apply + (list -0.0)) (+ -0.0 0) (+ 0 0.0) (+ -0.0 0.0) (- 0.0) (- -0.0 0) (* -0.0))

(define (sums x)
  (do ((i 0 (+ i 1))
       (results '() (let ((y (* x 1.0)))
                      (cons (list (+ y) (+ y 0) (+ y i) (+ i y) (- y i)) results))))
      ((= i 2) (reverse results))))
(for-each (lambda (x) (apply show (sums x))) '(-0.0 0.0 -1.0))

;; A real operand has no imaginary part to add or to multiply by.
(show (+ -0.0-0.0i) (+ 1 2.0-0.0i) (+ 2.0-0.0i 1.5) (- 1 2.0+0.0i) (- 0.0+0.0i) (* 2 +inf.0-0.0i))
(show (/ 2.0+0.0i) (/ 3.0 0.0-1.0i) (/ 0.1 -i) (/ 1.0-0.0i 2) (/ 1.0+1.0i 0.0) (/ 1 0.0+0.0i))
(show (expt 2.0-0.0i 3) (expt 1.0-0.0i 2.0) (sqrt 0.0-0.0i) (sqrt -0.0) (sqrt -4.0-0.0i))

(show (log -0.0) (log 0.0) (angle -0.0) (atan -0.0 1))
(show (quotient -1.0 2) (quotient 0 -1.0) (quotient -0.0 -3) (floor-quotient -0.0 3)
      (remainder -2.0 2) (modulo 2.0 -2))
(show (numerator -0.0) (round -0.0) (round -0.4) (ceiling -0.4) (abs -0.0))
(show (max -0.0 0.0) (max 0.0 -0.0) (max -0.0 -0.0) (max -0.0 0) (max 2.0 2.0) (max 0.0 +nan.0))
(show (min -0.0 0.0) (min 0.0 -0.0) (min 0.0 0.0) (min 0 -0.0) (min 2.0 2.0) (min 0.0 +nan.0))
