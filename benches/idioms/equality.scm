;;; `equal?` on small trees.
(import (scheme base) (scheme read) (scheme write))

(define (tree i) (list 'add (list 'mul (modulo i 3) "x") (vector 1 2.5 #\c) (list 'neg 4)))
(define model (tree 0))
(define (step i)
  (+ (if (equal? (tree i) model) 1 0) (if (equal? (cons i 1) '(7 . 1)) 1 0)
     (if (equal? (cdr model) '()) 1 0)))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
