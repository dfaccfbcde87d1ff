;;; Shifts and bit fields, which are done in line when they stay within a fixnum.

(define-library (schist shifts)
  (import (rename (schist core) (arithmetic-shift shift-any)))
  (export arithmetic-shift define-shift is-fixnum-field? fixnum-field)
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

    ;; The operands of these two are variables.
    (define-syntax is-fixnum-field?
      (syntax-rules ()
        ((_ i start end) (and (fixnum? i) (fixnum? start) (fixnum? end) (<= 0 start end 60)))))

    (define-syntax fixnum-field
      (syntax-rules ()
        ((_ i start end)
         (bitwise-and (floor-shift i start)
                      (floor-shift 1152921504606846975 (- 60 (- end start))))))) ; 60 ones

    (define-shift arithmetic-shift -59 1 (lambda (i count) (shift-any i count)))))
