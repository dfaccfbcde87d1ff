;;; Small hash tables keyed by symbols and by integers.
(import (scheme base) (scheme read) (scheme write) (srfi 69))

(define names '#(red green blue cyan magenta yellow black white))
(define counts (make-hash-table eq?))
(define seen (make-hash-table eqv?))
(define (step i)
  (let ((name (vector-ref names (modulo i 8))))
    (hash-table-update!/default counts name (lambda (n) (+ n 1)) 0)
    (hash-table-set! seen (modulo (* i 31) 1000) name)
    (+ (hash-table-ref/default counts 'blue 0) (if (hash-table-exists? seen (modulo i 2000)) 1 0))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
