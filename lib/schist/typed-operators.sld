;;; How the operators on fixnums and on flonums are defined.
;;;
;;; A call becomes tests of the operands and then the generic operation, in line. The optimiser
;;; removes each test whose answer it knows, and what a test proves makes the operation cheaper.
;;; In each form here, `check` is `check-fixnums` or `check-flonums`.

(define-library (schist typed-operators)
  (import (schist core) (only (schist conditions) implementation-restriction))
  (export check-fixnums check-flonums fixnum-result define-checked define-in-line define-folding
          define-comparison shift-left shift-right)
  (begin
    (define-syntax check-fixnums
      (syntax-rules ()
        ((_ who x ...) (begin (unless (fixnum? x) (raise-expected 'who "a fixnum" x)) ...))))

    (define-syntax check-flonums
      (syntax-rules ()
        ((_ who x ...) (begin (unless (flonum? x) (raise-expected 'who "a flonum" x)) ...))))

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

    ;; For a constant below 60, this folds to a constant.
    (define-syntax power-of-two
      (syntax-rules ()
        ((_ n) (power-of-two n (1 2) (2 4) (4 16) (8 256) (16 65536) (32 4294967296)))
        ((_ n (bit factor) ...) (* (if (eq? (bitwise-and n bit) 0) 1 factor) ...))))

    (define-syntax shift-left
      (syntax-rules ()
        ((_ x count) (if (< count 60) (* x (power-of-two count)) (arithmetic-shift x count)))))

    ;; Clearing the low bits makes the division exact, so a negative number is rounded down.
    (define-syntax shift-right
      (syntax-rules ()
        ((_ x count)
         (if (< count 60)
             (let ((divisor (power-of-two count)))
               (quotient (bitwise-and x (- 0 divisor)) divisor))
             (if (< x 0) -1 0)))))))
