;;; R6RS's port I/O. Its ports are R7RS's, so most of this only puts the port first.

(define-library (rnrs io ports)
  (import (rename (scheme base) (binary-port? carries-bytes?))
          (scheme case-lambda) (scheme read) (only (schist notation) write)
          (schist codecs) (schist conditions) (schist custom-ports) (schist devices)
          (schist file-ports) (schist transcoded-ports) (only (schist optionals) define-optional)
          (only (schist core) fixnum? raise-expected %discard-buffer! %get-line))
  (export file-options buffer-mode buffer-mode? latin-1-codec utf-8-codec utf-16-codec eol-style
          native-eol-style error-handling-mode make-transcoder native-transcoder transcoder-codec
          transcoder-eol-style transcoder-error-handling-mode bytevector->string string->bytevector
          eof-object eof-object? port? port-transcoder textual-port? binary-port? transcoded-port
          port-has-port-position? port-position port-has-set-port-position!? set-port-position!
          close-port call-with-port

          input-port? port-eof? open-file-input-port open-bytevector-input-port
          open-string-input-port standard-input-port current-input-port
          make-custom-binary-input-port make-custom-textual-input-port
          get-u8 lookahead-u8 get-bytevector-n get-bytevector-n! get-bytevector-some
          get-bytevector-all get-char lookahead-char get-string-n get-string-n! get-string-all
          get-line get-datum

          output-port? flush-output-port output-port-buffer-mode open-file-output-port
          open-bytevector-output-port call-with-bytevector-output-port open-string-output-port
          call-with-string-output-port standard-output-port standard-error-port current-output-port
          current-error-port make-custom-binary-output-port make-custom-textual-output-port
          put-u8 put-bytevector put-char put-string put-datum

          open-file-input/output-port make-custom-binary-input/output-port
          make-custom-textual-input/output-port

          &i/o make-i/o-error i/o-error? &i/o-read make-i/o-read-error i/o-read-error?
          &i/o-write make-i/o-write-error i/o-write-error? &i/o-invalid-position
          make-i/o-invalid-position-error i/o-invalid-position-error? i/o-error-position
          &i/o-filename make-i/o-filename-error i/o-filename-error? i/o-error-filename
          &i/o-file-protection make-i/o-file-protection-error i/o-file-protection-error?
          &i/o-file-is-read-only make-i/o-file-is-read-only-error i/o-file-is-read-only-error?
          &i/o-file-already-exists make-i/o-file-already-exists-error i/o-file-already-exists-error?
          &i/o-file-does-not-exist make-i/o-file-does-not-exist-error i/o-file-does-not-exist-error?
          &i/o-port make-i/o-port-error i/o-port-error? i/o-error-port
          &i/o-decoding make-i/o-decoding-error i/o-decoding-error?
          &i/o-encoding make-i/o-encoding-error i/o-encoding-error? i/o-encoding-error-char)
  (begin

    ;; The standard ports carry bytes too, but in R6RS no port is of both kinds.
    (define (binary-port? object) (and (carries-bytes? object) (not (textual-port? object))))

    ;;; Ports in memory

    (define-optional (open-bytevector-input-port bytes) ((transcoder #f))
      (maybe-transcoded (open-input-bytevector bytes) transcoder))

    (define (open-string-input-port text) (open-input-string text))

    (define (extractor port contents)
      (lambda ()
        (let ((all (contents port)))
          (%discard-buffer! port)
          all)))

    (define-optional (open-bytevector-output-port) ((transcoder #f))
      (let ((port (open-output-bytevector)))
        (values (maybe-transcoded port transcoder) (extractor port get-output-bytevector))))

    (define (open-string-output-port)
      (let ((port (open-output-string)))
        (values port (extractor port get-output-string))))

    (define (collect procedure port extract)
      (procedure port)
      (close-port port)
      (extract))

    (define-optional (call-with-bytevector-output-port procedure) ((transcoder #f))
      (let-values (((port extract) (open-bytevector-output-port transcoder)))
        (collect procedure port extract)))

    (define (call-with-string-output-port procedure)
      (let-values (((port extract) (open-string-output-port)))
        (collect procedure port extract)))

    (define (bytevector->string bytes transcoder)
      (let ((text (get-string-all (transcoded-port (open-input-bytevector bytes) transcoder))))
        (if (eof-object? text) (string) text)))

    (define (string->bytevector text transcoder)
      (check-transcoder 'string->bytevector transcoder)
      (call-with-bytevector-output-port (lambda (port) (write-string text port)) transcoder))

    ;;; Input

    (define (end-of who start count)
      (unless (and (fixnum? start) (>= start 0)) (raise-expected who "an index" start))
      (unless (and (fixnum? count) (>= count 0)) (raise-expected who "a count" count))
      (+ start count))

    ;; A count that no input reaches. Memory is taken only for what arrives.
    (define everything #x100000000000000)

    (define (port-eof? port)
      (eof-object? (if (textual-port? port) (peek-char port) (peek-u8 port))))

    (define (get-u8 port) (read-u8 port))
    (define (lookahead-u8 port) (peek-u8 port))
    (define (get-bytevector-n port count) (read-bytevector count port))
    (define (get-bytevector-some port) (read-some port))
    (define (get-bytevector-all port) (read-bytevector everything port))

    (define (get-bytevector-n! port bytes start count)
      (read-bytevector! bytes port start (end-of 'get-bytevector-n! start count)))

    (define (get-char port) (read-char port))
    (define (lookahead-char port) (peek-char port))
    (define (get-string-n port count) (read-string count port))
    (define (get-string-all port) (read-string everything port))
    (define (get-line port) (%get-line port))
    (define (get-datum port) (read port))

    (define (get-string-n! port target start count)
      (unless (<= (end-of 'get-string-n! start count) (string-length target))
        (raise-expected 'get-string-n! "a start and a count within the string" (list start count)))
      (let ((text (read-string count port)))
        (cond ((eof-object? text) text)
              (else (string-copy! target start text) (string-length text)))))

    ;;; Output

    (define (put-u8 port byte) (write-u8 byte port))
    (define (put-char port char) (write-char char port))
    (define (put-datum port datum) (write datum port))

    (define put-bytevector
      (case-lambda
        ((port bytes) (write-bytevector bytes port))
        ((port bytes start) (write-bytevector bytes port start))
        ((port bytes start count)
         (write-bytevector bytes port start (end-of 'put-bytevector start count)))))

    (define put-string
      (case-lambda
        ((port text) (write-string text port))
        ((port text start) (write-string text port start))
        ((port text start count)
         (write-string text port start (end-of 'put-string start count)))))))
