;;; The libraries' `filter`, `partition`, `find`, `iota` and folds.
(import (scheme base) (scheme read) (scheme write)
        (only (srfi 1) filter iota last-pair partition find)
        (only (rnrs lists) fold-left fold-right))

(define (step i)
  (let ((numbers (iota 30)))
    (let-values (((small large) (partition (lambda (x) (< x 10)) numbers)))
      (+ (fold-left + i (filter odd? numbers)) (fold-right max 0 small) (find even? large)
         (car (last-pair (map + small small)))))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
