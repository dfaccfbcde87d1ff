;;; Optional arguments, by `case-lambda` and by rest lists.
(import (scheme base) (scheme read) (scheme write) (scheme case-lambda))

(define area
  (case-lambda ((side) (area side side)) ((a b) (* a b)) ((a b . more) (apply area (* a b) more))))
(define (scale x . options) (* x (if (pair? options) (car options) 2)))
(define (total . xs) (if (null? xs) 0 (+ (car xs) (apply total (cdr xs)))))
(define procedures (list area scale total))
(define (step i)
  (do ((rest procedures (cdr rest))
       (sum 0 (+ sum ((car rest) i) ((car rest) i 3) ((car rest) i 2 3))))
      ((null? rest) sum)))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
