;;; The small forms for binding, escaping, checking and printing that other Schemes have built in.

(define-library (schist everyday-control)
  (import (scheme base)
          (scheme case-lambda)
          (scheme time)
          (scheme write)
          (only (schist core) define-open-coded raise-assertion))
  (export fluid-let named-lambda let/cc call/1cc call-with-escape-continuation
          assert assertion-violation time displayln write-line
          with-output-to-string call-with-output-string
          with-input-from-string call-with-input-string call-with-trades)
  (begin

    ;;; Binding and escaping

    (define-syntax fluid-let
      (syntax-rules ()
        ((_ ((name init) ...) first rest ...)
         (call-with-trades
           (list (let ((other init))
                   (lambda () (let ((value name)) (set! name other) (set! other value))))
                 ...)
           (lambda () first rest ...)))))

    (define (call-with-trades trades body)
      (define (trade-all trades) (for-each (lambda (trade!) (trade!)) trades))
      (dynamic-wind (lambda () (trade-all trades)) body (lambda () (trade-all (reverse trades)))))

    ;; The name is only for printing, and is not bound in the body.
    (define-syntax named-lambda
      (syntax-rules ()
        ((_ (name . formals) first rest ...) (let ((name (lambda formals first rest ...))) name))))

    (define-syntax let/cc
      (syntax-rules ()
        ((_ name first rest ...) (call/cc (lambda (name) first rest ...)))))

    (define (call/1cc receiver) (call/cc receiver))
    (define (call-with-escape-continuation receiver) (call/cc receiver))

    ;;; Checking

    ;; Chez's is syntax that shows the expression, and MIT's a procedure that takes a message.
    (define-open-coded assert
      (lambda (value . details) (or value (raise-assertion "assertion failed" details)))
      (syntax-rules ()
        ((_ test detail ...)
         (or test (raise-assertion "assertion failed:" (list 'test detail ...))))))

    (define (assertion-violation who message . irritants)
      (raise-assertion
        (if who (string-append (if (symbol? who) (symbol->string who) who) ": " message) message)
        irritants))

    (define-syntax time
      (syntax-rules ()
        ((_ expression) (call-timed 'expression (lambda () expression)))))

    (define (call-timed expression thunk)
      (let*-values (((start) (current-jiffy))
                    (results (thunk))
                    ((jiffies) (- (current-jiffy) start))
                    ((port) (current-error-port)))
        (flush-output-port)
        (write (list 'time expression) port)
        (write-string "\n    " port)
        (write (/ (* jiffies 1000.0) (jiffies-per-second)) port)
        (write-string " ms elapsed\n" port)
        (apply values results)))

    ;;; Ports

    (define displayln
      (case-lambda
        ((object) (display object) (newline))
        ((object port) (display object port) (newline port))))

    (define write-line
      (case-lambda
        ((object) (write object) (newline))
        ((object port) (write object port) (newline port))))

    (define (call-with-output-string procedure)
      (let ((port (open-output-string)))
        (procedure port)
        (get-output-string port)))

    (define (with-output-to-string thunk)
      (call-with-output-string
        (lambda (port) (parameterize ((current-output-port port)) (thunk)))))

    (define (call-with-input-string text procedure) (procedure (open-input-string text)))

    (define (with-input-from-string text thunk)
      (parameterize ((current-input-port (open-input-string text))) (thunk)))))
