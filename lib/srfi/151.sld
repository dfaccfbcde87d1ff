;;; SRFI 151: bitwise operations on exact integers of any size.
;;;
;;; An integer is read in two's complement, so a negative one has endlessly many ones on its left.
;;; Bit 0 is the least significant. A field runs from bit `start` up to, but not including, `end`.

(define-library (srfi 151)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core)
                bitwise-and bitwise-ior bitwise-xor
                bit-count integer-length bit-set? first-set-bit raise-expected)
          (only (schist shifts) arithmetic-shift is-fixnum-field? fixnum-field))
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-eqv
          bitwise-nand bitwise-nor bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2
          arithmetic-shift bit-count integer-length bitwise-if
          bit-set? copy-bit bit-swap any-bit-set? every-bit-set? first-set-bit
          bit-field bit-field-any? bit-field-every? bit-field-clear bit-field-set
          bit-field-replace bit-field-replace-same bit-field-rotate bit-field-reverse
          bits->list list->bits bits->vector vector->bits bits
          bitwise-fold bitwise-for-each bitwise-unfold make-bitwise-generator)
  (begin

    ;;; Whole integers

    (define (bitwise-not i) (bitwise-xor i -1))

    (define bitwise-eqv
      (case-lambda
        (() -1)
        ((i j) (bitwise-not (bitwise-xor i j)))
        ((i . rest) (bitwise-eqv i (apply bitwise-eqv rest)))))

    (define (bitwise-nand i j) (bitwise-not (bitwise-and i j)))
    (define (bitwise-nor i j) (bitwise-not (bitwise-ior i j)))
    (define (bitwise-andc1 i j) (bitwise-and (bitwise-not i) j))
    (define (bitwise-andc2 i j) (bitwise-and i (bitwise-not j)))
    (define (bitwise-orc1 i j) (bitwise-ior (bitwise-not i) j))
    (define (bitwise-orc2 i j) (bitwise-ior i (bitwise-not j)))

    (define (bitwise-if mask i j)
      (bitwise-ior (bitwise-and mask i) (bitwise-andc1 mask j)))

    (define (any-bit-set? test-bits i)
      (not (zero? (bitwise-and test-bits i))))

    (define (every-bit-set? test-bits i)
      (zero? (bitwise-andc2 test-bits i)))

    ;;; Single bits

    (define (copy-bit index i set?)
      (unless (boolean? set?) (raise-expected 'copy-bit "a boolean" set?))
      (if (eq? (bit-set? index i) set?)
          i
          (bitwise-xor i (arithmetic-shift 1 index))))

    (define (bit-swap index1 index2 i)
      (copy-bit index1 (copy-bit index2 i (bit-set? index1 i)) (bit-set? index2 i)))

    ;;; Fields
    ;;;
    ;;; A field may lie at any distance and have any width, so nothing here builds an integer much
    ;;; longer than its arguments and its result.

    ;; A mask shorter than this costs no allocation.
    (define fixnum-bits 60)

    (define (field-width start end)
      (unless (and (exact-integer? start) (exact-integer? end) (<= 0 start end))
        (error "a bit field needs exact integers with 0 <= start <= end, but got" start end))
      (- end start))

    (define (low-bits i width)
      (cond ((< width fixnum-bits) (bitwise-and i (- (arithmetic-shift 1 width) 1)))
            ((and (<= 0 i) (<= (integer-length i) width)) i)
            (else (bitwise-and i (bitwise-not (arithmetic-shift -1 width))))))

    (define (bit-field i start end)
      (if (is-fixnum-field? i start end)
          (fixnum-field i start end)
          (let ((width (field-width start end)))
            (low-bits (arithmetic-shift i (- start)) width))))

    (define (bit-field-any? i start end)
      (let ((width (field-width start end)))
        (< -1 (first-set-bit (arithmetic-shift i (- start))) width)))

    (define (bit-field-every? i start end)
      (not (bit-field-any? (bitwise-not i) start end)))

    ;; Flips the bits of the field at which `changes`, counted from `start`, has ones.
    (define (flip-field i changes start width)
      (bitwise-xor i (arithmetic-shift (low-bits changes width) start)))

    (define (bit-field-replace destination source start end)
      (let* ((width (field-width start end))
             (changes (bitwise-xor source (arithmetic-shift destination (- start)))))
        (flip-field destination changes start width)))

    (define (bit-field-replace-same destination source start end)
      (let ((width (field-width start end))
            (changes (bitwise-xor source destination)))
        (if (< end fixnum-bits)
            (bitwise-if (- (arithmetic-shift 1 end) (arithmetic-shift 1 start)) source destination)
            (flip-field destination (arithmetic-shift changes (- start)) start width))))

    (define (bit-field-clear i start end) (bit-field-replace-same i 0 start end))
    (define (bit-field-set i start end) (bit-field-replace-same i -1 start end))

    ;; Moves the bits of a field about. A negative integer's field may have any number of ones, so
    ;; its zeros are moved instead.
    (define (permute-field permute i start end)
      (if (negative? i)
          (bitwise-not (permute-field permute (bitwise-not i) start end))
          (let ((field (bit-field i start end)))
            (bit-field-replace i (permute field (- end start)) start end))))

    (define (bit-field-rotate i count start end)
      (define (rotate field width)
        (let* ((left (if (zero? width) 0 (modulo count width)))
               (right (- width left)))
          (bitwise-ior (arithmetic-shift (low-bits field right) left)
                       (arithmetic-shift field (- right)))))
      (permute-field rotate i start end))

    (define (bit-field-reverse i start end)
      (define (mirror field width)
        (arithmetic-shift (list->bits (reverse (bits->list field)))
                          (- width (integer-length field))))
      (permute-field mirror i start end))

    ;;; Sequences of booleans, bit 0 first

    (define bits->list
      (case-lambda
        ((i) (bits->list i (integer-length i)))
        ((i count)
         (do ((index count (- index 1))
              (booleans '() (cons (bit-set? (- index 1) i) booleans)))
             ((zero? index) booleans)))))

    (define bits->vector
      (case-lambda
        ((i) (list->vector (bits->list i)))
        ((i count) (list->vector (bits->list i count)))))

    ;; Joining halves copies each bit a logarithmic number of times, where adding one bit at a time
    ;; would copy the whole integer for each.
    (define (vector->bits booleans)
      (let join ((start 0) (end (vector-length booleans)))
        (case (- end start)
          ((0) 0)
          ((1) (if (vector-ref booleans start) 1 0))
          (else
           (let ((middle (quotient (+ start end) 2)))
             (bitwise-ior (join start middle)
                          (arithmetic-shift (join middle end) (- middle start))))))))

    (define (list->bits booleans) (vector->bits (list->vector booleans)))
    (define (bits . booleans) (list->bits booleans))

    (define (bitwise-fold combine seed i)
      (let ((end (integer-length i)))
        (do ((index 0 (+ index 1))
             (result seed (combine (bit-set? index i) result)))
            ((= index end) result))))

    (define (bitwise-for-each visit i)
      (let ((end (integer-length i)))
        (do ((index 0 (+ index 1)))
            ((= index end))
          (visit (bit-set? index i)))))

    (define (bitwise-unfold stop? mapper successor seed)
      (let gather ((state seed) (booleans '()))
        (if (stop? state)
            (list->bits (reverse booleans))
            (let ((bit (mapper state)))
              (gather (successor state) (cons bit booleans))))))

    (define (make-bitwise-generator i)
      (let ((index -1))
        (lambda ()
          (set! index (+ index 1))
          (bit-set? index i))))))
