;;; Hash tables keyed by strings and by pairs.
(import (scheme base) (scheme read) (scheme write) (srfi 69))

(define words
  (list->vector (do ((i 0 (+ i 1)) (all '() (cons (number->string (* i 7919)) all)))
                    ((= i 500) all))))
(define counts (make-hash-table string=?))
(define places (make-hash-table equal?))
(define (step i)
  (hash-table-update!/default counts (vector-ref words (modulo i 500)) (lambda (n) (+ n 1)) 0)
  (hash-table-set! places (cons (modulo i 20) (modulo i 23)) i)
  (+ (hash-table-ref/default counts "7919" 0) (hash-table-ref/default places (cons 3 4) 0)))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
