;;; Shifts, which are done in line when a fixnum moves by less than a word.

(define-library (schist shifts)
  (import (rename (schist core) (arithmetic-shift shift-any)))
  (export arithmetic-shift define-shift)
  (begin
    ;; Defines `name` as `procedure`. A call whose count is a fixnum from `least` to 59 shifts to
    ;; the left by `sign` times that. The `begin` keeps the other calls from being open-coded again.
    (define-syntax define-shift
      (syntax-rules ()
        ((_ name least sign procedure)
         (define-open-coded name
           procedure
           (syntax-rules ()
             ((_ integer distance)
              (let ((i integer) (count distance))
                (if (and (fixnum? i) (fixnum? count) (<= least count) (<= count 59))
                    (shift-fixnum i (* sign count))
                    ((begin name) i count)))))))))

    (define-syntax shift-fixnum
      (syntax-rules ()
        ((_ i distance)
         (let ((count distance))
           (if (< count 0)
               (floor-shift i (- count))
               (* i (floor-shift 576460752303423488 (- 59 count)))))))) ; 2 to the 59th

    (define-shift arithmetic-shift -59 1 (lambda (i count) (shift-any i count)))))
