;;; Several values, returned through recursion.
(import (scheme base) (scheme read) (scheme write))

(define (split keep? items)
  (if (null? items)
      (values '() '())
      (let-values (((in out) (split keep? (cdr items))))
        (if (keep? (car items))
            (values (cons (car items) in) out)
            (values in (cons (car items) out))))))
(define numbers (do ((i 0 (+ i 1)) (all '() (cons i all))) ((= i 50) all)))
(define (step i)
  (let*-values (((in out) (split odd? numbers)) ((q r) (floor/ i 7)))
    (+ (car in) (car out) q r)))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
