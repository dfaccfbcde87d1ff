;;; The bitwise operations of R6RS, which are those of SRFI 151 with the integer first.

(define-library (rnrs arithmetic bitwise)
  (import (scheme base) (only (schist core) raise-expected) (srfi 151)
          (only (schist shifts) define-shift is-fixnum-field? fixnum-field))
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-if bitwise-bit-count
          bitwise-length bitwise-first-bit-set bitwise-bit-set? bitwise-copy-bit bitwise-bit-field
          bitwise-copy-bit-field bitwise-arithmetic-shift bitwise-arithmetic-shift-left
          bitwise-arithmetic-shift-right bitwise-rotate-bit-field bitwise-reverse-bit-field)
  (begin
    (define (natural who n)
      (if (and (exact-integer? n) (>= n 0))
          n
          (raise-expected who "a non-negative exact integer" n)))

    (define (check-field who start end)
      (when (> (natural who start) (natural who end))
        (raise-expected who "a start that is not after the end" start)))

    (define (bitwise-bit-count i) (if (negative? i) (bitwise-not (bit-count i)) (bit-count i)))
    (define (bitwise-length i) (integer-length i))
    (define (bitwise-first-bit-set i) (first-set-bit i))
    (define (bitwise-bit-set? i index) (bit-set? index i))

    (define (bitwise-copy-bit i index bit)
      (unless (memv bit '(0 1)) (raise-expected 'bitwise-copy-bit "0 or 1" bit))
      (copy-bit index i (eqv? bit 1)))

    (define (bitwise-bit-field i start end)
      (cond ((is-fixnum-field? i start end) (fixnum-field i start end))
            (else (check-field 'bitwise-bit-field start end)
                  (bit-field i start end))))

    (define (bitwise-copy-bit-field to start end from)
      (check-field 'bitwise-copy-bit-field start end)
      (bit-field-replace to from start end))

    (define (bitwise-rotate-bit-field i start end count)
      (check-field 'bitwise-rotate-bit-field start end)
      (bit-field-rotate i (natural 'bitwise-rotate-bit-field count) start end))

    (define (bitwise-reverse-bit-field i start end)
      (check-field 'bitwise-reverse-bit-field start end)
      (bit-field-reverse i start end))

    (define-shift bitwise-arithmetic-shift -59 1
      (lambda (i count) (arithmetic-shift i count)))

    (define-shift bitwise-arithmetic-shift-left 0 1
      (lambda (i count) (arithmetic-shift i (natural 'bitwise-arithmetic-shift-left count))))

    (define-shift bitwise-arithmetic-shift-right 0 -1
      (lambda (i count) (arithmetic-shift i (- (natural 'bitwise-arithmetic-shift-right count)))))))
