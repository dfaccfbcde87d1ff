;; A loop through every tail position, where one that kept its frame would overflow the stack.
;; Run with SCHIST_STACK_LIMIT=64K
(import (scheme base) (scheme case-lambda) (scheme write))

(define-syntax nest
  (syntax-rules ()
    ((_ call) call)
    ((_ call (part ...) outer ...) (nest (part ... call) outer ...))))

(define (step n)
  (nest (next (- n 1))
        (if (= n 0) 'done) (and n) (or (not n)) (when n) (unless (not n))
        (begin n) (let ((m n))) (let* ((m n))) (letrec ((m n))) (let loop ())
        (let-values (((a b) (values n n)))) (let*-values (((a . b) (values n)))) (let-syntax ())))

(define (next n) (apply by-arrow n '()))
(define (by-arrow n) (cond (n => by-else)))
(define (by-else n) (cond ((< n 0) 'never) (else (by-test n))))
(define (by-test n) (cond ((>= n 0) (by-case n))))
(define (by-case n) (case n ((-1) 'never) (else => by-do)))
(define (by-do n) (do () (#t (by-values n))))
(define (by-values n) (call-with-values (lambda () n) by-clause))
(define by-clause (case-lambda (() 'never) ((n) (step n))))

(write (step 50000))
(newline)
