;;; The library's sorts, with `<` and `>` as the comparison.
(import (scheme base) (scheme read) (scheme write) (srfi 132))

(define (numbers seed count)
  (if (= count 0) '() (cons seed (numbers (modulo (+ (* seed 1103) 12345) 65537) (- count 1)))))
(define (step i)
  (let ((items (numbers i 200)))
    (+ (car (list-sort < items)) (vector-ref (vector-sort > (list->vector items)) 7))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
