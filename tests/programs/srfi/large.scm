;; Sizes at which anything quadratic would not finish.
;; Too large for collector stress
(import (scheme base) (scheme write) (srfi 1) (srfi 69) (srfi 132))

(define (show . items)
  (write items)
  (newline))

(define-record-type token (make-token) token?)

(define (found same? count make-key)
  (let* ((table (make-hash-table same?))
         (keys (list-tabulate count (lambda (i) (let ((key (make-key i))) (hash-table-set! table key i) key)))))
    (fold (lambda (key i) (if (eqv? (hash-table-ref table key) i) (+ i 1) i)) 0 keys)))

(show (found eq? 1000000 list)
      (found equal? 100000 (lambda (i) (make-token)))
      (found equal? 100000 (lambda (i) (lambda () i)))
      (found equal? 100000 (lambda (i) (cons (quotient i 300) (remainder i 300))))
      (found eqv? 100000 (lambda (i) (* i 4294967296)))
      (found eqv? 100000 inexact))

(define size 100001)
(for-each (lambda (item)
            (let ((items (list-tabulate size item)))
              (show (list-sorted? < (list-sort < items)) (vector-find-median < (list->vector items) #f))))
          (list values - (lambda (i) 7) (lambda (i) (min i (- size i))) (lambda (i) (modulo (* i 7919) size))))

(show (fold-right + 0 (filter odd? (append-map list (iota 1000000)))))
