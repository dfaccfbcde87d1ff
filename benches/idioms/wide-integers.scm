;;; Arithmetic just past the fixnums, with limits that are written as powers.
(import (scheme base) (scheme read) (scheme write))

(define (fits? n) (<= (- (expt 2 63)) n (- (expt 2 63) 1)))
(define (scramble n) (modulo (+ (* n 6364136223846793005) 1442695040888963407) (expt 2 64)))
(define (step i) (if (fits? (scramble i)) 1 0))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
