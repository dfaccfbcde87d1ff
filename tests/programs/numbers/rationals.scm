;; Ratios stay in lowest terms, round to even, and convert to the nearest flonum.
(import (scheme base) (scheme write))

(define (show . results)
  (write results)
  (newline))

(define (harmonic n)
  (do ((i 1 (+ i 1)) (sum 0 (+ sum (/ i)))) ((> i n) sum)))

(show (/ 6 -4) (+ 1/6 1/3) (- 5/6 5/6) (* 14/15 25/21) (/ 2/3 -2/9) (expt -2/3 -3))
(show (harmonic 50) (inexact (harmonic 2000)))
(for-each (lambda (q) (show (floor q) (ceiling q) (truncate q) (round q)))
          '(5/2 -5/2 7/2 -1/3 8/3 9))
(show (numerator -10/4) (denominator -10/4) (denominator 0) (numerator 0.375) (denominator 0.375))
(show (exact 0.1) (exact -2.5) (exact 1e18) (exact 1e22))
(show (inexact (/ (+ (expt 10 400) 1) (* 3 (expt 10 399)))))
(show (< 1/3 0.3333333333333333) (> 1/3 0.3333333333333333) (= 1/4 0.25) (< (expt 10 400) +inf.0))
(show (rationalize 355/113 1/100) (rationalize -3/7 1/20) (rationalize 1/4 1/2) (rationalize 2.72 0.01))
(show (rationalize +inf.0 1) (rationalize 1 +inf.0) (rationalize +inf.0 +inf.0))
