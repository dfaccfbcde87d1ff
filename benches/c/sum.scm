;;; Adds up the integers below each limit in turn.

(import (scheme base) (scheme read) (scheme write))

(define (sum-below limit)
  (do ((i 0 (+ i 1)) (sum 0 (+ sum i)))
      ((>= i limit) sum)))

(define (sum-of-sums size)
  (do ((limit 0 (+ limit 1)) (total 0 (+ total (sum-below limit))))
      ((>= limit size) total)))

(write (sum-of-sums (read)))
(newline)
