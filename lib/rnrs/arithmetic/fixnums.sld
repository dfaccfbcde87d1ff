;;; The fixnum operators of R6RS. As in Chez Scheme, `fx+`, `fx-` and `fx*` take any number of
;;; operands, and a comparison may have only one.

(define-library (rnrs arithmetic fixnums)
  (import (scheme base)
          (only (schist core) fixnum? raise-expected checked-fx+ checked-fx- checked-fx*
                define-open-coded)
          (schist r6rs-numbers)
          (only (schist shifts) is-fixnum-field? fixnum-field)
          (schist typed-operators)
          (rnrs arithmetic bitwise))
  (export fixnum? fixnum-width least-fixnum greatest-fixnum fx=? fx>? fx<? fx>=? fx<=?
          fxzero? fxpositive? fxnegative? fxodd? fxeven? fxmax fxmin fx+ fx* fx-
          fxdiv-and-mod fxdiv fxmod fxdiv0-and-mod0 fxdiv0 fxmod0 fx+/carry fx-/carry fx*/carry
          fxnot fxand fxior fxxor fxif fxbit-count fxlength fxfirst-bit-set fxbit-set? fxcopy-bit
          fxbit-field fxcopy-bit-field fxarithmetic-shift fxarithmetic-shift-left
          fxarithmetic-shift-right fxrotate-bit-field fxreverse-bit-field)
  (begin
    (define (fixnum-width) 61)
    (define (least-fixnum) -1152921504606846976)
    (define (greatest-fixnum) 1152921504606846975)

    (define-comparison check-fixnums fx=? =)
    (define-comparison check-fixnums fx>? >)
    (define-comparison check-fixnums fx<? <)
    (define-comparison check-fixnums fx>=? >=)
    (define-comparison check-fixnums fx<=? <=)

    (define-in-line check-fixnums (fxzero? x) (= x 0))
    (define-in-line check-fixnums (fxpositive? x) (> x 0))
    (define-in-line check-fixnums (fxnegative? x) (< x 0))
    (define-in-line check-fixnums (fxodd? x) (eq? (bitwise-and x 1) 1))
    (define-in-line check-fixnums (fxeven? x) (eq? (bitwise-and x 1) 0))

    ;;; Arithmetic

    (define-folding check-fixnums (fxmax x y) (if (< x y) y x) x)
    (define-folding check-fixnums (fxmin x y) (if (< y x) y x) x)
    (define-primitive fx+ checked-fx+ 0 0)
    (define-primitive fx* checked-fx* 1 1)
    (define-primitive fx- checked-fx- 0)

    (define-in-line check-fixnums (fxdiv x y)
      (if (and (>= x 0) (> y 0)) (quotient x y) (fixnum-result fxdiv (signed-div x y))))

    (define-in-line check-fixnums (fxmod x y)
      (if (> y 0) (modulo x y) (fixnum-result fxmod (signed-mod x y))))

    (define (check-divisor who y)
      (when (eq? y 0) (raise-expected who "a divisor other than 0" y)))

    (define (signed-div x y) (check-divisor 'fxdiv y) (div x y))
    (define (signed-mod x y) (check-divisor 'fxmod y) (mod x y))

    (define-checked check-fixnums (fxdiv0 x y) (fixnum-result fxdiv0 (div0 x y)))
    (define-checked check-fixnums (fxmod0 x y) (mod0 x y))
    (define (fxdiv-and-mod x y) (values (fxdiv x y) (fxmod x y)))
    (define (fxdiv0-and-mod0 x y) (values (fxdiv0 x y) (fxmod0 x y)))

    (define (with-carry n)
      (if (fixnum? n)
          (values n 0)
          (let ((base (expt 2 (fixnum-width))))
            (values (mod0 n base) (div0 n base)))))

    (define-checked check-fixnums (fx+/carry x y z) (with-carry (+ x y z)))
    (define-checked check-fixnums (fx-/carry x y z) (with-carry (- x y z)))
    (define-checked check-fixnums (fx*/carry x y z) (with-carry (+ (* x y) z)))

    ;;; Bits

    (define-in-line check-fixnums (fxnot x) (bitwise-xor x -1))
    (define-folding check-fixnums (fxand x y) (bitwise-and x y) x -1)
    (define-folding check-fixnums (fxior x y) (bitwise-ior x y) x 0)
    (define-folding check-fixnums (fxxor x y) (bitwise-xor x y) x 0)

    (define-checked check-fixnums (fxif mask x y) (bitwise-if mask x y))
    (define-checked check-fixnums (fxbit-count x) (bitwise-bit-count x))
    (define-checked check-fixnums (fxlength x) (bitwise-length x))
    (define-checked check-fixnums (fxfirst-bit-set x) (bitwise-first-bit-set x))

    (define-syntax check-index
      (syntax-rules ()
        ((_ who index ...)
         (begin
           (unless (<= 0 index 60) (raise-expected 'who "a number of bits from 0 to 60" index))
           ...))))

    (define-in-line check-fixnums (fxarithmetic-shift-left x count)
      (begin
        (check-index fxarithmetic-shift-left count)
        (fixnum-result fxarithmetic-shift-left (shift-left x count))))

    (define-in-line check-fixnums (fxarithmetic-shift-right x count)
      (begin
        (check-index fxarithmetic-shift-right count)
        (shift-right x count)))

    (define-in-line check-fixnums (fxarithmetic-shift x count)
      (let ((distance (if (< count 0) (- 0 count) count)))
        (when (> distance 60) (raise-expected 'fxarithmetic-shift "a count from -60 to 60" count))
        (if (< count 0)
            (shift-right x distance)
            (fixnum-result fxarithmetic-shift (shift-left x distance)))))

    (define-in-line check-fixnums (fxbit-set? x index)
      (begin
        (when (< index 0) (raise-expected 'fxbit-set? "an index that is not negative" index))
        (eq? (bitwise-and (shift-right x index) 1) 1)))

    (define-checked check-fixnums (fxcopy-bit x index bit)
      (check-index fxcopy-bit index)
      (fixnum-result fxcopy-bit (bitwise-copy-bit x index bit)))

    (define-open-coded fxbit-field
      (lambda (x start end)
        (check-fixnums fxbit-field x start end)
        (check-index fxbit-field start end)
        (when (> start end) (raise-expected 'fxbit-field "a start that is not after the end" start))
        (fixnum-field x start end))
      (syntax-rules ()
        ((_ a b c)
         (let ((x a) (start b) (end c))
           (if (is-fixnum-field? x start end)
               (fixnum-field x start end)
               ((begin fxbit-field) x start end))))))

    (define-checked check-fixnums (fxcopy-bit-field to start end from)
      (check-index fxcopy-bit-field start end)
      (bitwise-copy-bit-field to start end from))

    (define-checked check-fixnums (fxrotate-bit-field x start end count)
      (check-index fxrotate-bit-field start end count)
      (when (<= 0 (- end start) (- count 1))
        (raise-expected 'fxrotate-bit-field "a count within the field" count))
      (bitwise-rotate-bit-field x start end count))

    (define-checked check-fixnums (fxreverse-bit-field x start end)
      (check-index fxreverse-bit-field start end)
      (bitwise-reverse-bit-field x start end))))
