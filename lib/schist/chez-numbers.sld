;;; What Chez Scheme has for numbers beyond R6RS.

(define-library (schist chez-numbers)
  (import (scheme base)
          (only (schist core) fixnum? raise-expected)
          (only (srfi 151) any-bit-set? arithmetic-shift bit-set? bitwise-and copy-bit)
          (rnrs arithmetic fixnums)
          (schist typed-operators))
  (export nonnegative? nonpositive? bignum? ratnum? isqrt logtest logbit? logbit0 logbit1
          fx1+ fx1- fxabs fxnonnegative? fxnonpositive? fxquotient fxremainder fxmodulo
          fxsll fxsra fxsrl fxlogtest fxlogbit? flonum->fixnum flnonnegative? flnonpositive?
          $flonum->digits)
  (begin
    (define (nonnegative? x) (>= x 0))
    (define (nonpositive? x) (<= x 0))
    (define (bignum? object) (and (not (fixnum? object)) (exact-integer? object)))
    (define (ratnum? object) (and (rational? object) (exact? object) (not (integer? object))))

    ;; The sign, the exponent of the first digit, and the digits of `x` rounded at `position`. Zeros
    ;; at the end are given as -1, without end. The Indiana course's driver prints times with this.
    (define ($flonum->digits x base mode position)
      (unless (eq? mode 'absolute) (raise-expected '$flonum->digits "the mode absolute" mode))
      (let ((padding (list -1)))
        (set-cdr! padding padding)
        (let loop ((rest (round (/ (abs (exact x)) (expt base position))))
                   (exponent (- position 1))
                   (digits padding))
          (if (zero? rest)
              (cons (if (negative? x) -1 1) (cons (if (eq? digits padding) 0 exponent) digits))
              (let ((digit (remainder rest base)))
                (loop (quotient rest base)
                      (+ exponent 1)
                      (if (and (zero? digit) (eq? digits padding)) digits (cons digit digits))))))))

    (define (isqrt n)
      (if (and (integer? n) (inexact? n))
          (inexact (isqrt (exact n)))
          (let-values (((root rest) (exact-integer-sqrt n))) root)))

    (define (logtest i j) (any-bit-set? i j))
    (define (logbit? index i) (bit-set? index i))
    (define (logbit0 index i) (copy-bit index i #f))
    (define (logbit1 index i) (copy-bit index i #t))

    ;;; Fixnums

    (define-in-line check-fixnums (fx1+ x) (fixnum-result fx1+ (+ x 1)))
    (define-in-line check-fixnums (fx1- x) (fixnum-result fx1- (- x 1)))
    (define-in-line check-fixnums (fxabs x) (if (< x 0) (fixnum-result fxabs (- x)) x))
    (define-in-line check-fixnums (fxnonnegative? x) (>= x 0))
    (define-in-line check-fixnums (fxnonpositive? x) (<= x 0))
    (define-in-line check-fixnums (fxremainder x y) (remainder x y))
    (define-in-line check-fixnums (fxmodulo x y) (modulo x y))
    (define-in-line check-fixnums (fxlogtest x y) (not (eq? (bitwise-and x y) 0)))
    (define-in-line check-fixnums (fxlogbit? index x) (fxbit-set? x index))

    (define-folding check-fixnums (fxquotient x y)
      (fixnum-result fxquotient (quotient x y))
      (quotient 1 x))

    (define-syntax check-count
      (syntax-rules ()
        ((_ who count)
         (unless (<= 0 count 61) (raise-expected 'who "a number of bits from 0 to 61" count)))))

    (define-in-line check-fixnums (fxsll x count)
      (begin (check-count fxsll count) (fixnum-result fxsll (shift-left x count))))

    (define-in-line check-fixnums (fxsra x count)
      (begin (check-count fxsra count) (shift-right x count)))

    (define-in-line check-fixnums (fxsrl x count)
      (begin
        (check-count fxsrl count)
        (if (< x 0) (fixnum-result fxsrl (shift-in-zeros x count)) (shift-right x count))))

    (define (shift-in-zeros x count)
      (if (eq? count 0) x (arithmetic-shift (+ x (expt 2 (fixnum-width))) (- count))))

    ;;; Flonums

    (define-in-line check-flonums (flnonnegative? x) (>= x 0.0))
    (define-in-line check-flonums (flnonpositive? x) (<= x 0.0))

    (define-checked check-flonums (flonum->fixnum x)
      (fixnum-result flonum->fixnum (exact (truncate x))))))
