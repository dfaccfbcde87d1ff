;;; SRFI 151: bitwise operations on exact integers of any size.
;;;
;;; An integer is read in two's complement, so a negative one has endlessly many ones on its left.
;;; Bit 0 is the least significant. A field runs from bit `start` up to, but not including, bit `end`.

(define-library (srfi 151)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core)
                bitwise-and bitwise-ior bitwise-xor
                arithmetic-shift bit-count integer-length bit-set? first-set-bit))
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
      (if (eq? (bit-set? index i) (and set? #t))
          i
          (bitwise-xor i (arithmetic-shift 1 index))))

    (define (bit-swap index1 index2 i)
      (copy-bit index1 (copy-bit index2 i (bit-set? index1 i)) (bit-set? index2 i)))

    ;;; Fields

    ;; Ones in the field, and zeros elsewhere.
    (define (field-mask start end)
      (unless (<= 0 start end)
        (error "a bit field needs 0 <= start <= end, but got" start end))
      (- (arithmetic-shift 1 end) (arithmetic-shift 1 start)))

    (define (bit-field i start end)
      (arithmetic-shift (bitwise-and i (field-mask start end)) (- start)))

    (define (bit-field-any? i start end) (any-bit-set? (field-mask start end) i))
    (define (bit-field-every? i start end) (every-bit-set? (field-mask start end) i))
    (define (bit-field-clear i start end) (bitwise-andc2 i (field-mask start end)))
    (define (bit-field-set i start end) (bitwise-ior i (field-mask start end)))

    (define (bit-field-replace-same destination source start end)
      (bitwise-if (field-mask start end) source destination))

    (define (bit-field-replace destination source start end)
      (bit-field-replace-same destination (arithmetic-shift source start) start end))

    (define (bit-field-rotate i count start end)
      (let* ((field (bit-field i start end))
             (width (- end start))
             (left (if (zero? width) 0 (modulo count width)))
             (rotated (bitwise-ior (arithmetic-shift field left)
                                   (arithmetic-shift field (- left width)))))
        (bit-field-replace i rotated start end)))

    (define (bit-field-reverse i start end)
      (let ((booleans (bits->list (bit-field i start end) (- end start))))
        (bit-field-replace i (list->bits (reverse booleans)) start end)))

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
      (for-each visit (bits->list i)))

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
