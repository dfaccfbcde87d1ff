;;; The accumulators of SRFI 158: procedures that take values one by one, and give their result
;;; when they are passed an end-of-file object.

(define-library (schist accumulators)
  (import (scheme base) (only (schist core) fixnum? raise-expected))
  (export make-accumulator count-accumulator list-accumulator reverse-list-accumulator
          vector-accumulator reverse-vector-accumulator vector-accumulator!
          string-accumulator bytevector-accumulator bytevector-accumulator!
          sum-accumulator product-accumulator
          check-procedure check-position)
  (begin
    (define (check-procedure who object)
      (unless (procedure? object) (raise-expected who "a procedure" object)))

    (define (check-position who at size)
      (unless (and (fixnum? at) (<= 0 at size))
        (raise-expected who "an index within the sequence" at)))

    (define (make-accumulator combine state finish)
      (check-procedure 'make-accumulator combine)
      (check-procedure 'make-accumulator finish)
      (lambda (item)
        (if (eof-object? item) (finish state) (set! state (combine item state)))))

    (define (count-accumulator) (make-accumulator (lambda (item count) (+ count 1)) 0 values))
    (define (sum-accumulator) (make-accumulator + 0 values))
    (define (product-accumulator) (make-accumulator * 1 values))
    (define (list-accumulator) (make-accumulator cons '() reverse))
    (define (reverse-list-accumulator) (make-accumulator cons '() values))
    (define (reverse-vector-accumulator) (make-accumulator cons '() list->vector))

    (define (vector-accumulator)
      (make-accumulator cons '() (lambda (items) (list->vector (reverse items)))))

    (define (string-accumulator)
      (let ((port (open-output-string)))
        (lambda (char) (if (eof-object? char) (get-output-string port) (write-char char port)))))

    (define (bytevector-accumulator)
      (let ((port (open-output-bytevector)))
        (lambda (byte) (if (eof-object? byte) (get-output-bytevector port) (write-u8 byte port)))))

    (define (filling who sequence at size store!)
      (check-position who at size)
      (lambda (item)
        (cond ((eof-object? item) sequence)
              ((< at size) (store! sequence at item) (set! at (+ at 1)))
              (else (error (string-append (symbol->string who) ": there is no room for") item)))))

    (define (vector-accumulator! v at)
      (filling 'vector-accumulator! v at (vector-length v) vector-set!))

    (define (bytevector-accumulator! bytes at)
      (filling 'bytevector-accumulator! bytes at (bytevector-length bytes) bytevector-u8-set!))))
