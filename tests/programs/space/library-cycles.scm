;; A loop of tail calls goes through two library procedures, into which the lambdas are inlined.
;; Run with SCHIST_STACK_LIMIT=4M
;; Too large for collector stress
(import (scheme base) (scheme write) (only (srfi 1) any every))

(define one (list 1))
(define (a n) (lambda (x) (if (= n 0) 0 (every (b (- n 1)) one))))
(define (b n) (lambda (x) (if (= n 0) 1 (any (a (- n 1)) one))))
(write (list (any (a 1000000) one) (every (b 1000000) one)))
(newline)
