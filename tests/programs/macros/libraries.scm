;; R6RS libraries from files, with implicit phasing, and record types across them.
(import (rnrs) (shapes base))

(define (show x) (write x) (newline))

(define-record-type (circle new-circle circle?)
  (parent shape)
  (fields (mutable radius))
  (protocol (lambda (next) (lambda (radius) ((next 'circle) (abs radius))))))
(define-record-type disc
  (parent circle)
  (fields colour)
  (sealed #t)
  (protocol (lambda (next) (lambda (radius colour) ((next radius) colour)))))
(define-record-type label
  (parent-rtd (record-type-descriptor shape) (record-constructor-descriptor shape))
  (fields (immutable text text-of)))
(define-test circle)
(define-test label)

(let ([d (make-disc -2 'red)] [l (make-label 'label "hi")])
  (circle-radius-set! d (+ 1 (circle-radius d)))
  (show (list (is-circle d) (circle-radius d) (disc-colour d) (shape? d) (disc? (new-circle 1))))
  (show (list (is-label l) (text-of l) (circle? l)))
  (show (guard (c [(assertion-violation? c) 'refused]) (circle-radius l))))
(show (uses-so-far))

(define (local-type)
  (define-record-type fresh)
  (define-record-type shared (nongenerative))
  (list (make-fresh) fresh? (make-shared) shared?))
(let ([one (local-type)] [other (local-type)])
  (show (list ((cadr one) (car other)) ((cadddr one) (caddr other)))))
