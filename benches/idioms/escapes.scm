;;; `call/cc` as an early exit from `for-each`.
(import (scheme base) (scheme read) (scheme write))

(define numbers '(3 1 4 1 5 9 2 6 5 3))
(define (find-first wanted? items)
  (call/cc (lambda (return) (for-each (lambda (x) (when (wanted? x) (return x))) items) 0)))
(define (step i) (find-first (lambda (x) (> x (modulo i 10))) numbers))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
