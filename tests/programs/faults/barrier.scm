;; Each way to store a young object in an old one, with collections before and after.
(import (scheme base) (scheme lazy) (scheme write) (srfi 1) (srfi 69) (srfi 132))

(define (show . items)
  (write items)
  (newline))

;; Allocates enough to fill the nursery more than once.
(define (churn)
  (do ((i 0 (+ i 1))) ((= i 600)) (set! garbage (make-vector 1000 i))))
(define garbage #f)

(define (after old store!)
  (churn)
  (store! old)
  (churn)
  old)

(define (young n) (list (number->string n)))
(define (young<? a b) (string<? (car a) (car b)))
(define-record-type cell (make-cell value) cell? (value cell-value set-cell-value!))

(show (after (cons 0 0) (lambda (p) (set-car! p (young 1)) (set-cdr! p (young 2)))))
(show (after (list 0 0) (lambda (items) (list-set! items 1 (young 1)) (append! items (young 2)))))
(show (after (vector 0 0 0) (lambda (v) (vector-fill! v (young 1) 1))))
(show (after (vector 0 0 0) (lambda (v) (vector-copy! v 1 (vector (young 1) (young 2))))))
(show (after (vector 0 0 0) (lambda (v) (vector-set! v 0 (young 1)) (vector-copy! v 1 v 0 2) (vector-set! v 0 0))))
(show (after (vector (young 2) (young 3) 0) (lambda (v) (vector-set! v 2 (young 1)) (vector-sort! young<? v))))
(show (after (list (young 2) 0) (lambda (items) (list-set! items 1 (young 1)) (list-sort! young<? items))))
(show (cell-value (after (make-cell 0) (lambda (c) (set-cell-value! c (young 1))))))
(show (force (after (delay (young 1)) force)))
(show (hash-table->alist (after (make-hash-table) (lambda (table) (hash-table-set! table (young 1) (young 2))))))
(show ((after (let ((x 0)) (lambda new (unless (null? new) (set! x new)) x)) (lambda (f) (f (young 1))))))
(show (vector-map (lambda (n) (churn) (young n)) #(1 2)))

;; A large vector is old from birth.
(define (ends v) (churn) (list (vector-ref v 0) (vector-ref v (- (vector-length v) 1))))
(show (ends (make-vector 200000 (young 1)))
      (ends (after (make-vector 200000) (lambda (v) (vector-fill! v (young 2)))))
      (ends (vector-append (vector (young 3)) (make-vector 200000 0) (vector (young 4))))
      (ends (list->vector (cons (young 5) (vector->list (make-vector 200000 0))))))
