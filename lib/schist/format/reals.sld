;;; The text of `format`'s directives for real numbers: `~f`, `~e`, `~g` and `~$`.
;;;
;;; All the arithmetic is exact. A flonum is rounded from its true value, unless there is room for
;;; the shortest decimal that reads back as it. So 2.675 is 2.67 to two places, since the flonum is
;;; a little less, and yet 0.1 never shows a tail of stray digits.

(define-library (schist format reals)
  (import (scheme base) (schist format styles) (only (schist format fields) pad-left))
  (export fixed-field exponential-field general-field money-field)
  (begin

    ;;; Figures

    ;; A finite real number, as it is to be shown. Its `size` is exact, and not negative.
    (define-record-type figure
      (make-figure sign size flonum chez?)
      #f
      (sign figure-sign)
      (size figure-size)
      ;; What the size was made from, or #f if the number is exact.
      (flonum figure-flonum)
      (chez? like-chez?))

    ;; Gives what `show` makes of the figure, or else the name of an infinity or a NaN.
    (define (with-figure style number plus? show)
      (let ((number (if (chez? style) (inexact number) number)))
        (if (rational? number)
            (show (make-figure (cond ((or (< number 0) (eqv? number -0.0)) "-")
                                     (plus? "+")
                                     (else ""))
                               (abs (exact number))
                               (and (inexact? number) (abs number))
                               (chez? style)))
            (number->string number))))

    ;; A fraction may have no end, so it gets the digits of a flonum.
    (define (shortest figure)
      (let* ((size (figure-size figure))
             (flonum (or (figure-flonum figure) (and (not (integer? size)) (inexact size)))))
        (if (and flonum (rational? flonum))
            (string->number (string-append "#e" (number->string flonum)))
            (round size))))

    ;; The size, to a multiple of ten to the `-places`. A half goes up, but Chez prefers a last
    ;; digit of zero. A flonum holds at least 15 digits, unless it is tiny.
    (define (rounded figure places)
      (let* ((scale (expt 10 places))
             (raised (+ (* (figure-size figure) scale) 1/2))
             (units (floor raised)))
        (cond ((and (figure-flonum figure) (or (>= units #e1e15) (> places 300))
                    (integer? (* (shortest figure) scale)))
               (shortest figure))
              ((and (like-chez? figure) (= units raised) (> units 1) (= (remainder units 10) 1))
               (/ (- units 1) scale))
              (else (/ units scale)))))

    (define (digit-count integer radix) (string-length (number->string integer radix)))

    ;; The exponent of the least power of ten that is greater than `value`, or 0 for zero.
    (define (order value)
      (let ((guess (- (digit-count (numerator value) 10) (digit-count (denominator value) 10))))
        (if (< value (expt 10 guess)) guess (+ guess 1))))

    (define (places-in decimal)
      (do ((rest decimal (* rest 10))
           (places 0 (+ places 1)))
          ((integer? rest) places)))

    ;; How much could be added to `value` before it read as another flonum. Chez shows `#` for each
    ;; digit after one that is worth no more than that.
    (define (slack figure value)
      (let ((size (figure-size figure)))
        (if (and (like-chez? figure) (> size 0))
            (let ((bits (- (digit-count (numerator size) 2) (digit-count (denominator size) 2))))
              (- (+ size (expt 2 (max (- bits 53) -1075))) value))
            0)))

    ;; `value`, which is rounded already, times ten to the `shift`, with at least `whole` digits
    ;; before the point. A zero there is not missed if there are digits after the point.
    (define (digits figure value shift places whole)
      (let* ((scale (expt 10 (+ shift places)))
             (units (* value scale))
             (text (pad-left (if (zero? units) "" (number->string units))
                             (max 1 (+ places whole))
                             #\0))
             (point (- (string-length text) places)))
        (when (and (or (>= units #e1e15) (> (+ shift places) 300))
                   (like-chez? figure)
                   (= value (shortest figure)))
          (let ((unsure (floor (/ (* (slack figure value) scale) 10))))
            (when (> unsure 0)
              (string-fill! text #\# (- (string-length text) (digit-count unsure 10))))))
        (string-append (substring text 0 point) "." (string-copy text point))))

    ;; The sign and the digits, with a zero before the point only if that fits in `room`.
    (define (signed-digits figure value shift places room)
      (let* ((sign (figure-sign figure))
             (whole (if (and room (> (+ (string-length sign) 2 places) room)) 0 1)))
        (string-append sign (digits figure value shift places whole))))

    (define (fitted text width overflow fill)
      (cond ((not width) text)
            ((and overflow (> (string-length text) width)) (make-string (max width 0) overflow))
            (else (pad-left text width fill))))

    ;;; ~f

    (define (fixed figure width places shift)
      (define (whole-digits value) (max 0 (order (* value (expt 10 shift)))))
      (define (needed-places value) (max 1 (places-in (* value (expt 10 shift)))))
      (define (room value)
        (max (if (eq? (whole-digits value) 0) 1 0)
             (- width (string-length (figure-sign figure)) (whole-digits value) 1)))
      (if places
          (signed-digits figure (rounded figure (+ shift places)) shift places
                         (and (> (figure-size figure) 0) width))
          (let* ((full (shortest figure))
                 (needed (needed-places full)))
            (if (or (not width) (<= needed (room full)))
                (signed-digits figure full shift needed width)
                (let ((value (rounded figure (+ shift (room full)))))
                  (signed-digits figure value shift (min (needed-places value) (room value))
                                 (if (zero? value) width 0)))))))

    (define (fixed-field style number plus? width places shift overflow fill)
      (fitted (with-figure style number plus? (lambda (figure) (fixed figure width places shift)))
              width overflow fill))

    ;;; ~e

    ;; `lead` digits come before the point. If it is negative, that many zeros come after.
    (define (exponential figure width places exponent-width lead overflow marker)
      (define size (figure-size figure))
      (define least-places (if (> lead 0) (- lead 1) (- 1 lead)))
      (define (after-point places) (if (> lead 0) (- places lead -1) places))
      (define (exponent-of value) (if (zero? value) 0 (- (order value) lead)))

      (define (suffix value)
        (string-append (string marker (if (< (exponent-of value) 0) #\- #\+))
                       (pad-left (number->string (abs (exponent-of value)))
                                 (or exponent-width 0) #\0)))

      (define (room value) (and width (- width (string-length (suffix value)))))

      (define (to-places places)
        (rounded figure (- (+ (after-point places) lead) (order size))))

      (define (text value after)
        (if (and width overflow exponent-width
                 (> (string-length (suffix value)) (+ exponent-width 2)))
            (make-string width overflow)
            (string-append (signed-digits figure value (- (exponent-of value)) after (room value))
                           (suffix value))))

      (define (needed value) (max 1 (places-in (/ value (expt 10 (exponent-of value))))))

      ;; The places that are left by the sign, the point, and a digit before it.
      (define (places-for value)
        (max least-places (- (room value) (string-length (figure-sign figure)) 2)))

      (cond ((and places (< places least-places) width overflow) (make-string width overflow))
            (places (let ((places (max places least-places)))
                      (text (to-places places) (after-point places))))
            ((not width) (text (shortest figure) (needed (shortest figure))))
            (else (let* ((places (places-for (to-places (places-for size))))
                         (value (to-places places)))
                    (text value (min (needed value) (after-point places)))))))

    (define (exponential-field style number plus? width places exponent-width lead overflow fill
                               marker)
      (fitted (with-figure style number plus?
                           (lambda (figure)
                             (exponential figure width places exponent-width lead overflow marker)))
              width overflow fill))

    ;;; ~g

    ;; The places for `~f`, if that can show a number with so many `significant` digits, or else #f.
    (define (general-places figure significant)
      (if significant
          (let* ((places-for (lambda (value) (- significant (if (zero? value) 1 (order value)))))
                 (places (places-for (figure-size figure)))
                 (places (if (<= 0 places significant)
                             (places-for (rounded figure places))
                             places)))
            (and (<= 0 places significant) places))
          (let* ((value (shortest figure))
                 (whole (order value)))
            (and (>= whole 0)
                 (or (<= whole 7) (not (integer? (/ value 10))))
                 (places-in value)))))

    ;; With `~f`, spaces stand where the exponent would.
    (define (general-field style number plus? width places exponent-width lead overflow fill marker)
      (let ((places-after (with-figure style number plus?
                                       (lambda (figure) (general-places figure places))))
            (gap (if width (+ (or exponent-width 2) 2) 0)))
        (if (integer? places-after)
            (string-append (fixed-field style number plus? (and width (- width gap)) places-after 0
                                        overflow fill)
                           (make-string gap #\space))
            (exponential-field style number plus? width places exponent-width lead overflow fill
                               marker))))

    ;;; ~$

    (define (money-field style number sign-first? plus? places whole width fill)
      (define (show figure)
        (let ((sign (figure-sign figure))
              (text (digits figure (rounded figure places) 0 places whole)))
          (string-append sign
                         (if sign-first?
                             (pad-left text (- width (string-length sign)) fill)
                             text))))
      (pad-left (with-figure style number plus? show) width fill))))
