;; The edges of the fixnums, and comparisons with NaN, on constants and on unknown values.
(import (scheme base) (scheme write))

(define (show . items)
  (write items)
  (newline))

(define (opaque x) (string->number (number->string x)))

(define-syntax edges
  (syntax-rules ()
    ((_ least most minus-one)
     (begin
       (show (- least) (- 0 least) (abs least) (* least minus-one) (* minus-one least) (/ least minus-one))
       (show (quotient least minus-one) (remainder least minus-one) (modulo least minus-one))
       (show (floor-quotient least minus-one) (truncate-quotient least minus-one) (gcd least 0) (square least))
       (show (+ most 1) (+ least minus-one) (- most minus-one) (- least 1) (* most 2) (- most least))
       (show (eqv? (- (- least)) least) (eqv? (- (+ most 1) 1) most) (< most (+ most 1)) (exact (inexact most)))))))

(edges -1152921504606846976 1152921504606846975 -1)
(edges (opaque -1152921504606846976) (opaque 1152921504606846975) (opaque -1))

(define-syntax compare
  (syntax-rules ()
    ((_ a b operator ...)
     (show (list (operator a b) (not (operator a b))
                 (if (operator b a) 1 0) (if (not (operator b a)) 1 0))
           ...))))

(define-syntax unordered
  (syntax-rules ()
    ((_ nan other ...)
     (begin
       (compare nan other < <= = >= >) ...
       (show (zero? nan) (positive? nan) (negative? nan) (<= 1 nan 2) (eqv? nan nan))))))

(unordered +nan.0 1.0 1)
(let ((nan (opaque +nan.0)))
  (unordered nan nan (opaque 1.5) (opaque 1) 1/2 (expt 10 30))
  (unordered (+ nan 1.) 0.)
  (show (cond ((< nan 0.) 'less) ((>= nan 0.) 'not-less) (else 'neither))))

;; Identities that hold only for exact numbers.
(let ((infinity (opaque +inf.0)) (zero (opaque 0.)))
  (show (- infinity infinity) (* infinity 0.) (- zero) (+ (- zero) 0.) (eqv? zero (- zero)) (= zero (- zero))))
(show (= (opaque 9007199254740993) (opaque 9007199254740992.)) (> 9007199254740993 9007199254740992.))
