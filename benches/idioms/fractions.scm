;;; Arithmetic on small fractions.
(import (scheme base) (scheme read) (scheme write))

(define (step i)
  (let* ((a (/ (+ 1 (modulo i 17)) (+ 2 (modulo i 13))))
         (b (- (* (+ a 1/3) 3/4) (/ a 5))))
    (if (< b 2/3) (numerator b) (+ (denominator b) (floor b)))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
