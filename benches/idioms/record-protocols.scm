;;; Record types that are made at run time, with a parent and a protocol, as a tree's nodes are.
(import (scheme base) (scheme read) (scheme write) (rnrs records procedural))

(define node (make-record-type-descriptor 'node #f #f #f #f '#((immutable tag))))
(define expression (make-record-type-descriptor 'expression node #f #f #f '#()))
(define call (make-record-type-descriptor 'call expression #f #t #f '#((immutable f) (immutable x))))
(define make-call
  (record-constructor
    (make-record-constructor-descriptor call #f (lambda (above) (lambda (f x) ((above 7) f x))))))
(define node? (record-predicate node))
(define node-tag (record-accessor node 0))
(define call-x (record-accessor call 1))
(define trees (make-vector 16 (make-call 'f 0)))
(define (step i)
  (vector-set! trees (modulo i 16) (make-call 'f i))
  (let ((tree (vector-ref trees (modulo (* i 7) 16))))
    (if (node? tree) (+ (node-tag tree) (call-x tree)) 0)))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
