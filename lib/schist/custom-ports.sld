;;; R6RS's custom ports. They read ahead, and hold back no output.

(define-library (schist custom-ports)
  (import (scheme base) (schist devices) (only (schist core) fixnum? raise-expected)
          (only (schist optionals) check-procedure))
  (export make-custom-binary-input-port make-custom-textual-input-port
          make-custom-binary-output-port make-custom-textual-output-port
          make-custom-binary-input/output-port make-custom-textual-input/output-port)
  (begin

    (define (checked-count who count most)
      (if (and (fixnum? count) (<= 0 count most))
          count
          (error (string-append (symbol->string who) ": expected a custom port to give a count of"
                                " at most " (number->string most) ", but got")
                 count)))

    ;; A service that runs dry starts again, so asking for as much as is unread keeps that linear.
    (define (reader read! make-buffer finish)
      (let ((size 0) (buffer #f))
        (lambda (unread)
          (when (<= size unread)
            (set! size (max 1024 (* 2 unread)))
            (set! buffer (make-buffer size)))
          (let ((count (checked-count 'read! (read! buffer 0 size) size)))
            (if (= count 0) (eof-object) (finish buffer count unread))))))

    (define (write-all write! data length)
      (let loop ((start 0))
        (when (< start length)
          (let ((count (- length start)))
            (loop (+ start (checked-count 'write! (write! data start count) count)))))))

    (define (open-custom who id content read write position set-position! close)
      (unless (string? id) (raise-expected who "a string" id))
      (when set-position! (check-procedure who set-position!))
      (when close (check-procedure who close))
      (open-device-port id content
        (make-device read #f write do-nothing 'none position set-position! (or close do-nothing))))

    ;; The position of a textual port can be any object, but only a number can be corrected.
    (define (position-before who get-position width-of)
      (when get-position (check-procedure who get-position))
      (and get-position
           (lambda (unread)
             (let ((position (get-position)))
               (cond ((exact-integer? position) (- position (width-of unread)))
                     ((= unread 0) position)
                     (else (raise-expected 'port-position
                                           "an exact integer from a port that has read ahead"
                                           position)))))))

    (define (open-binary who id read! write! get-position set-position! close)
      (define (finish buffer count unread) (bytevector-copy buffer 0 count))
      (open-custom who id 'binary
                   (and read! (reader read! make-bytevector finish))
                   (and write! (lambda (bytes) (write-all write! bytes (bytevector-length bytes))))
                   (position-before who get-position (lambda (unread) unread))
                   set-position! close))

    (define (open-textual who id read! write! get-position set-position! close)
      (define ledger (new-ledger))
      (define (finish buffer count unread)
        (when get-position
          (trim-ledger! ledger unread)
          (do ((index 0 (+ index 1))) ((= index count))
            (note-char! ledger (string-ref buffer index) 1)))
        (string->utf8 buffer 0 count))
      (define (write bytes)
        (let ((text (utf8->string bytes))) (write-all write! text (string-length text))))
      (open-custom who id 'textual
                   (and read! (reader read! make-string finish))
                   (and write! write)
                   (position-before who get-position (lambda (unread) (unread-width ledger unread)))
                   set-position! close))

    (define-syntax define-makers
      (syntax-rules ()
        ((_ open input output both)
         (begin
           (define (input id read! get-position set-position! close)
             (check-procedure 'input read!)
             (open 'input id read! #f get-position set-position! close))
           (define (output id write! get-position set-position! close)
             (check-procedure 'output write!)
             (open 'output id #f write! get-position set-position! close))
           (define (both id read! write! get-position set-position! close)
             (check-procedure 'both read!)
             (check-procedure 'both write!)
             (open 'both id read! write! get-position set-position! close))))))

    (define-makers open-binary make-custom-binary-input-port make-custom-binary-output-port
      make-custom-binary-input/output-port)

    (define-makers open-textual make-custom-textual-input-port make-custom-textual-output-port
      make-custom-textual-input/output-port)))
