;;; Conversions between exact and inexact numbers, rounding and roots.
(import (scheme base) (scheme read) (scheme write)
        (scheme inexact) (only (scheme r5rs) exact->inexact))

(define (step i)
  (let ((x (/ (exact->inexact i) 7)))
    (+ (exact (round x)) (exact (floor (sqrt i))) (exact (truncate (* x 1.5)))
       (if (integer? x) 1 0) (exact (ceiling (max x 2.5))))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
