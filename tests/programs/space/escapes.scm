;; `call/cc` calls its receiver by a tail call, also when the continuation only escapes.
;; Run with SCHIST_STACK_LIMIT=4M
;; Too large for collector stress
(import (scheme base) (scheme write))

(define (count n) (call/cc (lambda (k) (if (= n 0) (k 'done) (count (- n 1))))))
(write (count 3000000))
(newline)
