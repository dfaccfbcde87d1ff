;; A misuse is an assertion violation that names what was called, whether by name or as a value.
(import (rnrs) (prefix (only (scheme base) define-record-type) r7rs:))

(define-syntax refusers
  (syntax-rules ()
    ((_ expression ...)
     (begin (write (list (guard (e ((assertion-violation? e) (condition-who e))) expression) ...))
            (newline)))))

(define (passed procedure . arguments) (apply procedure arguments))

(refusers (< 2 1 'a) (= 1 2 3 "a") (char<? #\b #\a 0) (passed < 2 1 'a) (passed char=? #\a #\b 0)
          (< 1 2 3) (< 2 1 3) (passed < 1 3 2) (passed = +nan.0))
(refusers (error "message" 1) (assertion-violation 1 "message") (call-with-port 1 values)
          (with-exception-handler values 1) (fxrotate-bit-field 1 0 2 3)
          (open-file-input-port "none" (make-enumeration '(other))))
(refusers (passed bytevector-u16-ref 0 0 'big) (passed bytevector-u16-native-set! 0 0 0))

(r7rs:define-record-type point (make-point x) point? (x point-x set-point-x!))

(let* ((point (make-point 1)) (type (record-rtd point)))
  (refusers (record-type-field-names type) (record-field-mutable? type 0)
            ((record-accessor type 0) point)))
