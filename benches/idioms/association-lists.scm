;;; `assq`, `assv`, and `assoc` on lists as keys.
(import (scheme base) (scheme read) (scheme write))

(define by-name (map cons '(a b c d e f g h) '(1 2 3 4 5 6 7 8)))
(define by-number (map cons '(0 1 2 3 4 5 6 7) '(a b c d e f g h)))
(define by-place (map (lambda (n) (cons (list (quotient n 3) (modulo n 3)) n)) '(0 1 2 3 4 5 6 7)))
(define (step i)
  (let ((n (modulo i 8)))
    (+ (cdr (assq (cdr (assv n by-number)) by-name))
       (cdr (assoc (list (quotient n 3) (modulo n 3)) by-place)))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
