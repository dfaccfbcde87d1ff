;;; The procedures on numbers that R6RS has and R7RS lacks.

(define-library (schist r6rs-numbers)
  (import (rename (scheme base) (number->string plain-number->string))
          (scheme case-lambda)
          (scheme complex)
          (scheme inexact)
          (only (schist core) fixnum? flonum? raise-expected integer-length first-set-bit))
  (export real-valued? rational-valued? integer-valued? number->string
          div mod div-and-mod div0 mod0 div0-and-mod0 real-div real-mod real-div0 real-mod0)
  (begin
    (define (real-valued? object) (and (number? object) (zero? (imag-part object))))
    (define (rational-valued? object) (and (real-valued? object) (rational? (real-part object))))
    (define (integer-valued? object) (and (real-valued? object) (integer? (real-part object))))

    ;;; Division, with a remainder from 0 up to |y|, or for `mod0` from -|y|/2 up to |y|/2

    (define (exact-mod x y)
      (if (and (integer? x) (integer? y))
          (modulo x (abs y))
          (- x (* (abs y) (floor (/ x (abs y)))))))

    (define (exact-mod0 x y)
      (let ((rest (exact-mod x y)))
        (if (< (* rest 2) (abs y)) rest (- rest (abs y)))))

    (define (exact-div x y) (/ (- x (exact-mod x y)) y))
    (define (exact-div0 x y) (/ (- x (exact-mod0 x y)) y))

    ;; Flonums are divided exactly, since a rounded quotient may be on the wrong side of an integer.
    (define (on-reals operation x y by-infinity)
      (cond ((and (exact? x) (exact? y)) (operation x y))
            ((or (not (finite? x)) (nan? y) (zero? y)) +nan.0)
            ((infinite? y) by-infinity)
            (else (inexact (operation (exact x) (exact y))))))

    (define (real-div x y) (on-reals exact-div x y (cond ((>= x 0) 0.0) ((> y 0) -1.0) (else 1.0))))
    (define (real-mod x y) (on-reals exact-mod x y (if (>= x 0) (inexact x) +inf.0)))
    (define (real-div0 x y) (on-reals exact-div0 x y 0.0))
    (define (real-mod0 x y) (on-reals exact-mod0 x y (inexact x)))

    (define (divide who operation x y)
      (unless (rational? x) (raise-expected who "a finite real number" x))
      (unless (and (real? y) (not (zero? y))) (raise-expected who "a real divisor other than 0" y))
      (operation x y))

    (define (div x y)
      (if (and (fixnum? x) (fixnum? y) (> y 0))
          (quotient (if (< x 0) (- x (- y 1)) x) y)
          (divide 'div real-div x y)))

    (define (mod x y)
      (if (and (fixnum? x) (fixnum? y) (> y 0))
          (modulo x y)
          (divide 'mod real-mod x y)))

    (define (div0 x y) (divide 'div0 real-div0 x y))
    (define (mod0 x y) (divide 'mod0 real-mod0 x y))
    (define (div-and-mod x y) (values (div x y) (mod x y)))
    (define (div0-and-mod0 x y) (values (div0 x y) (mod0 x y)))

    ;;; Mantissa widths

    (define (significant-bits x)
      (let ((whole (abs (numerator (exact x)))))
        (if (zero? whole) 0 (- (integer-length whole) (first-set-bit whole)))))

    (define (with-width x precision)
      (if (finite? x)
          (string-append (plain-number->string x) "|"
                         (plain-number->string (max precision (significant-bits x))))
          (plain-number->string x)))

    (define (with-widths z precision)
      (if (flonum? z)
          (with-width z precision)
          (let ((imaginary (with-width (imag-part z) precision)))
            (string-append (with-width (real-part z) precision)
                           (if (memv (string-ref imaginary 0) '(#\+ #\-)) "" "+")
                           imaginary
                           "i"))))

    (define number->string
      (case-lambda
        ((z) (plain-number->string z))
        ((z radix) (plain-number->string z radix))
        ((z radix precision)
         (unless (inexact? z) (raise-expected 'number->string "an inexact number" z))
         (unless (eqv? radix 10) (raise-expected 'number->string "radix 10 with a precision" radix))
         (unless (and (exact-integer? precision) (> precision 0))
           (raise-expected 'number->string "a positive exact integer as the precision" precision))
         (with-widths z precision))))))
