;;; Long lists, built by non-tail recursion.
(import (scheme base) (scheme read) (scheme write))

(define (range from to) (if (= from to) '() (cons from (range (+ from 1) to))))
(define (keep wanted? items)
  (cond ((null? items) '())
        ((wanted? (car items)) (cons (car items) (keep wanted? (cdr items))))
        (else (keep wanted? (cdr items)))))
(define (step i) (length (keep even? (map (lambda (x) (* x 3)) (range i (+ i 100000))))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
