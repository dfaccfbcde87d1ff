;;; Folds with `+`, `*` and `max`, reached through unknown calls.
(import (scheme base) (scheme read) (scheme write))

(define (fold combine result items)
  (if (null? items) result (fold combine (combine (car items) result) (cdr items))))
(define numbers (let loop ((i 0)) (if (= i 100) '() (cons (modulo (* i 37) 101) (loop (+ i 1))))))
(define operators (list + max min -))
(define (step i)
  (fold + 0 (map (lambda (operator) (fold operator i numbers)) operators)))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
