;;; R6RS's codecs, each of which turns one character into bytes or back, and its transcoders.

(define-library (schist codecs)
  (import (scheme base) (scheme case-lambda) (only (schist core) raise-expected)
          (only (rnrs enums) define-enumeration))
  (export latin-1-codec utf-8-codec utf-16-codec codec-decode codec-encode codec-replacement
          new-coding-state restart-coding! held-width
          eol-style native-eol-style line-ending error-handling-mode one-of
          make-transcoder native-transcoder check-transcoder native?
          transcoder-codec transcoder-eol-style transcoder-error-handling-mode)
  (begin

    ;; `(decode source state)` gives an item and how many bytes that took. The item is a character,
    ;; `malformed`, `byte-order-mark`, or an end of file, which is left in the source.
    ;; `(encode code sink state)` says whether the codec has such a character.
    (define-record-type codec
      (make-codec decode encode replacement)
      codec?
      (decode codec-decode)
      (encode codec-encode)
      (replacement codec-replacement))

    ;; Only UTF-16 has a state: the byte order once that is known, and a unit read too soon.
    (define-record-type coding-state
      (make-coding-state order held)
      coding-state?
      (order state-order set-state-order!)
      (held state-held set-state-held!))

    (define (new-coding-state) (make-coding-state #f #f))

    (define (restart-coding! state position)
      (when (eqv? position 0) (set-state-order! state #f))
      (set-state-held! state #f))

    (define (held-width state)
      (case (state-held state) ((#f) 0) ((half) 1) (else 2)))

    (define (next-byte source)
      (if (eof-object? (peek-u8 source)) #f (read-u8 source)))

    ;;; Latin-1

    (define (decode-latin-1 source state)
      (let ((byte (next-byte source)))
        (if byte (values (integer->char byte) 1) (values (eof-object) 0))))

    (define (encode-latin-1 code sink state)
      (and (< code #x100) (begin (write-u8 code sink) #t)))

    ;;; UTF-8

    ;; The bounds on the second byte rule out long forms, surrogates, and what is past Unicode.
    (define (decode-utf-8 source state)
      (define (continue code width wanted low high)
        (if (= width wanted)
            (values (integer->char code) width)
            (let ((byte (peek-u8 source)))
              (if (and (not (eof-object? byte)) (<= low byte high))
                  (continue (+ (* code 64) (- (read-u8 source) #x80)) (+ width 1) wanted #x80 #xBF)
                  (values 'malformed width)))))
      (let ((lead (next-byte source)))
        (cond ((not lead) (values (eof-object) 0))
              ((< lead #x80) (values (integer->char lead) 1))
              ((<= #xC2 lead #xDF) (continue (- lead #xC0) 1 2 #x80 #xBF))
              ((<= #xE0 lead #xEF)
               (continue (- lead #xE0) 1 3
                         (if (= lead #xE0) #xA0 #x80) (if (= lead #xED) #x9F #xBF)))
              ((<= #xF0 lead #xF4)
               (continue (- lead #xF0) 1 4
                         (if (= lead #xF0) #x90 #x80) (if (= lead #xF4) #x8F #xBF)))
              (else (values 'malformed 1)))))

    (define (encode-utf-8 code sink state)
      (if (< code #x80)
          (write-u8 code sink)
          (write-bytevector (string->utf8 (string (integer->char code))) sink))
      #t)

    ;;; UTF-16

    ;; A code unit, `half` of one, or #f.
    (define (next-unit source state)
      (let ((held (state-held state)))
        (set-state-held! state #f)
        (or held
            (let* ((first (next-byte source)) (second (and first (next-byte source))))
              (cond ((not second) (and first 'half))
                    ((eq? (state-order state) 'little) (+ first (* second 256)))
                    (else (+ (* first 256) second)))))))

    (define (decode-utf-16 source state)
      (let* ((at-start? (not (state-order state))) (unit (next-unit source state)))
        (when (and at-start? unit)
          (set-state-order! state (if (eqv? unit #xFFFE) 'little 'big)))
        (cond ((not unit) (values (eof-object) 0))
              ((eq? unit 'half) (values 'malformed 1))
              ((and at-start? (memv unit '(#xFEFF #xFFFE))) (values 'byte-order-mark 2))
              ((<= #xD800 unit #xDBFF)
               (let ((low (next-unit source state)))
                 (cond ((and (number? low) (<= #xDC00 low #xDFFF))
                        (values (integer->char (+ #x10000 (* (- unit #xD800) #x400) (- low #xDC00)))
                                4))
                       (else (set-state-held! state low) (values 'malformed 2)))))
              ((<= #xDC00 unit #xDFFF) (values 'malformed 2))
              (else (values (integer->char unit) 2)))))

    (define (encode-utf-16 code sink state)
      (define (write-unit unit)
        (let ((high (quotient unit 256)) (low (remainder unit 256))
              (little? (eq? (state-order state) 'little)))
          (write-u8 (if little? low high) sink)
          (write-u8 (if little? high low) sink)))
      (unless (state-order state)
        (set-state-order! state 'big)
        (write-unit #xFEFF))
      (cond ((< code #x10000) (write-unit code))
            (else (write-unit (+ #xD800 (quotient (- code #x10000) #x400)))
                  (write-unit (+ #xDC00 (remainder code #x400)))))
      #t)

    (define latin-1 (make-codec decode-latin-1 encode-latin-1 #\?))
    (define utf-8 (make-codec decode-utf-8 encode-utf-8 #\xFFFD))
    (define utf-16 (make-codec decode-utf-16 encode-utf-16 #\xFFFD))

    (define (latin-1-codec) latin-1)
    (define (utf-8-codec) utf-8)
    (define (utf-16-codec) utf-16)

    ;;; Transcoders

    (define line-endings
      '((none . "\n") (lf . "\n") (cr . "\r") (crlf . "\r\n")
        (nel . "\x85;") (crnel . "\r\x85;") (ls . "\x2028;")))

    (define (line-ending style) (cdr (assq style line-endings)))

    (define (one-of symbols phrase who object)
      (if (memq object symbols) object (raise-expected who phrase object)))

    (define (checked-style who style)
      (one-of (map car line-endings) "lf, cr, crlf, nel, crnel, ls or none" who style))

    (define (checked-mode who mode)
      (one-of '(ignore raise replace) "ignore, raise or replace" who mode))

    (define-enumeration eol-style (none lf cr crlf nel crnel ls) eol-styles)
    (define-enumeration error-handling-mode (ignore raise replace) error-handling-modes)

    (define (native-eol-style) 'none)

    (define-record-type transcoder
      (new-transcoder codec style mode)
      transcoder?
      (codec transcoder-codec)
      (style transcoder-eol-style)
      (mode transcoder-error-handling-mode))

    (define make-transcoder
      (case-lambda
        ((codec) (make-transcoder codec 'none 'replace))
        ((codec style) (make-transcoder codec style 'replace))
        ((codec style mode)
         (unless (codec? codec) (raise-expected 'make-transcoder "a codec" codec))
         (new-transcoder codec
                         (checked-style 'make-transcoder style)
                         (checked-mode 'make-transcoder mode)))))

    (define native (new-transcoder utf-8 'none 'replace))

    (define (native-transcoder) native)

    (define (check-transcoder who object)
      (unless (transcoder? object) (raise-expected who "a transcoder" object)))

    ;; Whether it does just what the runtime does in every textual port.
    (define (native? transcoder)
      (and (eq? (transcoder-codec transcoder) utf-8)
           (eq? (transcoder-eol-style transcoder) 'none)
           (eq? (transcoder-error-handling-mode transcoder) 'replace)))))
