;;; How the operators on fixnums and on flonums are defined.
;;;
;;; A call becomes checks of the operands and then the generic operation, in line. The optimiser
;;; removes each check whose answer it knows, and what a check proves makes the operation cheaper.
;;; In each form here, `check` is `check-fixnums` or `check-flonums`.

(define-library (schist typed-operators)
  (import (schist core) (only (schist conditions) implementation-restriction))
  (export check-fixnums check-flonums fixnum-result define-checked define-in-line define-folding
          define-primitive define-comparison shift-left shift-right)
  (begin
    (define-syntax check-fixnums
      (syntax-rules ()
        ((_ who x ...) (begin (check-fixnum x 'who) ...))))

    (define-syntax check-flonums
      (syntax-rules ()
        ((_ who x ...) (begin (check-flonum x 'who) ...))))

    (define-syntax fixnum-result
      (syntax-rules ()
        ((_ who expression)
         (let ((result expression))
           (unless (fixnum? result) (overflow 'who result))
           result))))

    (define (overflow who result)
      (implementation-restriction who "the result is not a fixnum:" result))

    ;; An ordinary procedure, for an operation that costs much more than a call.
    (define-syntax define-checked
      (syntax-rules ()
        ((_ check (name x ...) body ...) (define (name x ...) (check name x ...) body ...))))

    (define-syntax define-in-line
      (syntax-rules ()
        ((_ check (name x) body)
         (define-open-coded name
           (lambda (x) (name x))
           (syntax-rules () ((_ a) (let ((x a)) (check name x) body)))))
        ((_ check (name x y) body)
         (define-open-coded name
           (lambda (x y) (name x y))
           (syntax-rules () ((_ a b) (let ((x a) (y b)) (check name x y) body)))))))

    ;; The results for two operands, for one, and if it is allowed for none.
    (define-syntax define-folding
      (syntax-rules ()
        ((_ check (name x y) of-two of-one of-none ...)
         (define-open-coded name
           (case-lambda
             ((x y) (name x y))
             ((x) (name x))
             (() of-none) ...
             ((first . rest)
              (do ((result first (name result (car rest)))
                   (rest rest (cdr rest)))
                  ((null? rest) result))))
           (syntax-rules ()
             ((_ a) (let ((x a)) (check name x) of-one))
             ((_ a b) (let ((x a) (y b)) (check name x y) of-two))
             ((_ a b c . more) (name (name a b) c . more)))))))

    ;; The same for an operator that checks its own operands. One alone comes after `first`.
    (define-syntax define-primitive
      (syntax-rules ()
        ((_ name primitive first of-none ...)
         (define-open-coded name
           (case-lambda
             ((x y) (name x y))
             ((x) (name x))
             (() of-none) ...
             ((x . rest)
              (do ((result x (name result (car rest)))
                   (rest rest (cdr rest)))
                  ((null? rest) result))))
           (syntax-rules ()
             ((_ a) (primitive first a))
             ((_ a b) (primitive a b))
             ((_ a b c . more) (name (primitive a b) c . more)))))))

    ;; Every operand is checked, even once the answer is known.
    (define-syntax define-comparison
      (syntax-rules ()
        ((_ check name holds?)
         (define-open-coded name
           (case-lambda
             ((x y) (name x y))
             ((first . rest)
              (check name first)
              (do ((left first (car rest))
                   (rest rest (cdr rest))
                   (answer #t (and (name left (car rest)) answer)))
                  ((null? rest) answer))))
           (syntax-rules ()
             ((_ a b) (let ((x a) (y b)) (check name x y) (holds? x y)))
             ((_ a b c) (let ((x a) (y b) (z c)) (check name x y z) (holds? x y z))))))))

    ;;; Shifts of a fixnum by a count that is not negative. The operands are variables.

    (define-syntax shift-left
      (syntax-rules ()
        ((_ x count)
         (if (< count 60)
             (* x (floor-shift 576460752303423488 (- 59 count))) ; 2 to the 59th
             (arithmetic-shift x count)))))

    (define-syntax shift-right
      (syntax-rules ()
        ((_ x count) (floor-shift x (if (< count 60) count 60)))))))
