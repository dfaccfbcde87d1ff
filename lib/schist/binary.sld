;;; Operators for exactly two operands. They have the usual names, which their errors show.

(define-library (schist binary)
  (import (except (schist core) + - *) (prefix (only (schist core) + - *) core:))
  (export + - * max min greater lesser)
  (begin
    (define (+ a b) (core:+ a b))
    (define (- a b) (core:- a b))
    (define (* a b) (core:* a b))
    (define (max a b) (greater a b))
    (define (min a b) (lesser a b))

    ;; Only the runtime deals with mixed exactness, and with what no comparison decides: NaN, and
    ;; 0.0 against -0.0.
    (define (greater x y)
      (cond ((and (fixnum? x) (fixnum? y)) (if (< x y) y x))
            ((not (and (flonum? x) (flonum? y))) (generic-max x y))
            ((< x y) y)
            ((< y x) x)
            (else (generic-max x y))))

    (define (lesser x y)
      (cond ((and (fixnum? x) (fixnum? y)) (if (< y x) y x))
            ((not (and (flonum? x) (flonum? y))) (generic-min x y))
            ((< y x) y)
            ((< x y) x)
            (else (generic-min x y))))))
