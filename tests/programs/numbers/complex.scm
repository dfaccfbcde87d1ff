;; Complex numbers are exact when both parts are, and real when the imaginary part is an exact zero.
(import (scheme base) (scheme complex) (scheme inexact) (scheme write))

(define (show . results)
  (write results)
  (newline))

;; Shows the parts to six places, which any C library gets right.
(define (show-rounded . numbers)
  (define (millionths x) (exact (round (* x 1000000))))
  (apply show (map (lambda (z) (list (millionths (real-part z)) (millionths (imag-part z)))) numbers)))

(show (+ 1+2i 3-2i) (* +i +i) (* 2+3i 4-5i) (/ 1+2i 3+4i) (- 1/2+i) (expt 1+i 10) (expt 1+i -3))
(show (+ 1+2i 0.5) (* 1.5+2.0i 2) (* 1.0+2.0i 3.0-1.0i) (/ 4.0+2.0i 1.0+1.0i) (- +inf.0+1.0i))
(show (sqrt -4) (sqrt -3+4i) (sqrt -1/9) (magnitude 3+4i) (magnitude -5/2) (angle 2) (angle -2))
(show (make-rectangular 1.5 0) (make-rectangular 1 2.0) (make-polar 2 0) (exact 1.5+0.0i) (inexact 1+i))
(show (real? 1+i) (real? 1.0+0.0i) (= 2 2.0+0.0i) (eqv? 1+i 1+i) (eqv? 1+i 1.0+1.0i) (exact? 1/2+i))
(show-rounded (exp +i) (log -1) (log 1+i) (sqrt +i) (expt +i +i) (expt -8 1/3) (make-polar 2 1))
(show-rounded (sin 1+i) (cos 1+i) (tan 1+i) (asin 1+i) (acos 1+i) (atan 1+i))

;; Inexact parts follow the textbook formulas, whether operands and results fit in a word or not.
(define parts '(0.0 -0.0 1.5 -3.25 1e-12 1e12 1e300 +inf.0))
(define samples
  (apply append (map (lambda (a) (map (lambda (b) (make-rectangular a b)) parts)) parts)))
(define (disagreements operate formula)
  (define (agrees? z w)
    (eqv? (operate z w) (formula (real-part z) (imag-part z) (real-part w) (imag-part w))))
  (do ([zs samples (cdr zs)]
       [count 0 (do ([ws samples (cdr ws)] [count count (if (agrees? (car zs) (car ws)) count (+ count 1))])
                    ((null? ws) count))])
      ((null? zs) count)))
(show (disagreements + (lambda (a b c d) (make-rectangular (+ a c) (+ b d))))
      (disagreements - (lambda (a b c d) (make-rectangular (- a c) (- b d))))
      (disagreements * (lambda (a b c d) (make-rectangular (- (* a c) (* b d)) (+ (* a d) (* b c))))))
