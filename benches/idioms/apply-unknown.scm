;;; A table of procedures, called through `apply` and rest lists.
(import (scheme base) (scheme read) (scheme write))

(define (traced procedure) (lambda arguments (apply procedure arguments)))
(define calls
  (list (list + 1 2) (list (traced *) 3 4) (list (lambda (a b c) (- a b c)) 9 2 1)
        (list + 1 2 3) (list (traced (lambda (a . rest) (length rest))) 1 2 3) (list - 5)))
(define (step i)
  (do ((calls calls (cdr calls)) (sum i (+ sum (apply (caar calls) (cdar calls)))))
      ((null? calls) sum)))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
