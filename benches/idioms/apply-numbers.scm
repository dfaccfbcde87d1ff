;;; `apply` of `+`, `*`, `max` and `min` to short lists.
(import (scheme base) (scheme read) (scheme write))

(define rows '((1 2 3) (4 5 6 7 8) (9) (10 11) (3 1 4 1 5 9 2 6)))
(define (step i)
  (apply + (map (lambda (row) (+ (apply + i row) (apply max row) (apply min row) (apply * row)))
                rows)))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
