;;; The flonum operators of R6RS. Where the generic result would be complex, theirs is NaN.

(define-library (rnrs arithmetic flonums)
  (import (scheme base)
          (scheme case-lambda)
          (scheme inexact)
          (only (schist core) flonum? raise-expected)
          (only (schist conditions) define-condition-type &implementation-restriction)
          (schist r6rs-numbers)
          (schist typed-operators))
  (export flonum? real->flonum fixnum->flonum fl=? fl<? fl<=? fl>? fl>=? flinteger? flzero?
          flpositive? flnegative? flodd? fleven? flfinite? flinfinite? flnan? flmax flmin
          fl+ fl* fl- fl/ flabs fldiv-and-mod fldiv flmod fldiv0-and-mod0 fldiv0 flmod0
          flnumerator fldenominator flfloor flceiling fltruncate flround
          flexp fllog flsin flcos fltan flasin flacos flatan flsqrt flexpt
          &no-infinities make-no-infinities-violation no-infinities-violation?
          &no-nans make-no-nans-violation no-nans-violation?)
  (begin
    (define-condition-type &no-infinities &implementation-restriction
      make-no-infinities-violation no-infinities-violation?)

    (define-condition-type &no-nans &implementation-restriction
      make-no-nans-violation no-nans-violation?)

    (define (real->flonum x)
      (if (real? x) (inexact x) (raise-expected 'real->flonum "a real number" x)))

    (define-in-line check-fixnums (fixnum->flonum x) (inexact x))

    (define-comparison check-flonums fl=? =)
    (define-comparison check-flonums fl<? <)
    (define-comparison check-flonums fl<=? <=)
    (define-comparison check-flonums fl>? >)
    (define-comparison check-flonums fl>=? >=)

    (define-in-line check-flonums (flzero? x) (= x 0.0))
    (define-in-line check-flonums (flpositive? x) (> x 0.0))
    (define-in-line check-flonums (flnegative? x) (< x 0.0))
    (define-in-line check-flonums (flfinite? x) (< -inf.0 x +inf.0))
    (define-in-line check-flonums (flinfinite? x) (or (= x +inf.0) (= x -inf.0)))
    (define-in-line check-flonums (flnan? x) (not (= x x)))
    (define-checked check-flonums (flinteger? x) (integer? x))
    (define-checked check-flonums (flodd? x) (odd? x))
    (define-checked check-flonums (fleven? x) (even? x))

    ;;; Arithmetic

    (define-folding check-flonums (flmax x y) (max x y) x)
    (define-folding check-flonums (flmin x y) (min x y) x)
    (define-folding check-flonums (fl+ x y) (+ x y) x 0.0)
    (define-folding check-flonums (fl* x y) (* x y) x 1.0)
    (define-folding check-flonums (fl- x y) (- x y) (- x))
    (define-folding check-flonums (fl/ x y) (/ x y) (/ 1.0 x))

    ;; Subtracting from 0.0, unlike negating, makes both zeros positive.
    (define-in-line check-flonums (flabs x) (if (<= x 0.0) (- 0.0 x) x))

    (define-checked check-flonums (fldiv x y) (real-div x y))
    (define-checked check-flonums (flmod x y) (real-mod x y))
    (define-checked check-flonums (fldiv0 x y) (real-div0 x y))
    (define-checked check-flonums (flmod0 x y) (real-mod0 x y))
    (define (fldiv-and-mod x y) (values (fldiv x y) (flmod x y)))
    (define (fldiv0-and-mod0 x y) (values (fldiv0 x y) (flmod0 x y)))

    (define-checked check-flonums (flnumerator x)
      (if (and (finite? x) (not (zero? x))) (numerator x) x))

    (define-checked check-flonums (fldenominator x)
      (cond ((finite? x) (denominator x))
            ((nan? x) x)
            (else 1.0)))

    (define-in-line check-flonums (flfloor x) (floor x))
    (define-in-line check-flonums (flceiling x) (ceiling x))
    (define-in-line check-flonums (fltruncate x) (truncate x))
    (define-in-line check-flonums (flround x) (round x))

    ;;; Transcendental functions

    (define-syntax real-or-nan
      (syntax-rules ()
        ((_ expression) (let ((result expression)) (if (flonum? result) result +nan.0)))))

    (define-in-line check-flonums (flsqrt x) (real-or-nan (sqrt x)))
    (define-in-line check-flonums (flexp x) (exp x))
    (define-in-line check-flonums (flsin x) (sin x))
    (define-in-line check-flonums (flcos x) (cos x))
    (define-in-line check-flonums (fltan x) (tan x))
    (define-in-line check-flonums (flasin x) (real-or-nan (asin x)))
    (define-in-line check-flonums (flacos x) (real-or-nan (acos x)))
    (define-in-line check-flonums (flexpt x y) (real-or-nan (expt x y)))

    (define fllog
      (case-lambda
        ((x) (check-flonums fllog x) (if (= x 0.0) -inf.0 (real-or-nan (log x))))
        ((x base) (/ (fllog x) (fllog base)))))

    (define flatan
      (case-lambda
        ((x) (check-flonums flatan x) (atan x))
        ((y x) (check-flonums flatan y x) (atan y x))))))
