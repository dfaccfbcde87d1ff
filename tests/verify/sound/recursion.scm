;; Procedures that -O2 specialises, turns into loops, or makes recur by jumping.
(import (scheme base) (scheme write))

(define (keep wanted? items)
  (cond ((null? items) '())
        ((wanted? (car items)) (cons (car items) (keep wanted? (cdr items))))
        (else (keep wanted? (cdr items)))))

(define (fold-back combine end items)
  (if (null? items) end (combine (car items) (fold-back combine end (cdr items)))))

(define (twice-each items)
  (if (pair? items) (cons (car items) (cons (car items) (twice-each (cdr items)))) items))

(define (ackermann m n)
  (cond ((= m 0) (+ n 1))
        ((= n 0) (ackermann (- m 1) 1))
        (else (ackermann (- m 1) (ackermann m (- n 1))))))

(define numbers (list 1 2 3 4 5 6))
(write (list (keep odd? numbers)
             (keep (lambda (n) (> n (ackermann 1 1))) numbers)
             (fold-back + 0 numbers)
             (fold-back cons 'end numbers)
             (twice-each '(a b . c))
             (ackermann 2 3)))
