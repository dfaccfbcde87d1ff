;;; Adds up the whole floats below each limit in turn.

(import (scheme base) (scheme read) (scheme write))

(define (sum-below limit)
  (do ((x 0.0 (+ x 1.0)) (sum 0.0 (+ sum x)))
      ((>= x limit) sum)))

(define (sum-of-sums size)
  (do ((limit 0.0 (+ limit 1.0)) (total 0.0 (+ total (sum-below limit))))
      ((>= limit size) total)))

(write (exact (sum-of-sums (inexact (read)))))
(newline)
