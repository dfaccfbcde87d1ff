;;; `format` with Chez Scheme's printer, and the conditions whose messages are control strings.

(define-library (schist chez-printing)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core) define-open-coded)
          (only (schist condition-types) make-formatting-condition)
          (only (schist conditions) condition make-error make-assertion-violation make-warning
                make-who-condition make-message-condition make-irritants-condition check-wording
                r6rs-raise-continuable)
          (only (schist format) make-style define-formatters)
          (only (schist notation) write display)
          (schist print-settings))
  (export format printf fprintf make-format-condition errorf assertion-violationf warningf)
  (begin
    (define (write-without-gensyms object port)
      (parameterize ((print-gensym #f))
        (write object port)))

    (define (display-in-radix object radix port)
      (parameterize ((print-radix radix))
        (display object port)))

    (define (char-name char)
      (let ((port (open-output-string)))
        (write char port)
        (let ((name (string-copy (get-output-string port) 2)))
          (and (> (string-length name) 1)
               (not (char=? (string-ref name 0) #\x))
               (string->symbol name)))))

    (define style (make-style display write write-without-gensyms display-in-radix char-name #t))

    (define-formatters style format printf fprintf)

    ;;; Conditions

    (define (make-format-condition)
      (make-formatting-condition
        (lambda (control arguments)
          (guard (failure (#t #f))
            (briefly (lambda () (apply format #f control arguments)))))))

    (define (formatted raiser kind who control arguments)
      (check-wording (symbol->string raiser) who control)
      (condition kind
                 (make-format-condition)
                 (if who (make-who-condition who) (condition))
                 (make-message-condition control)
                 (make-irritants-condition arguments)))

    ;; A tail call would lose the caller's position, so these are open-coded.
    (define-syntax define-raiser
      (syntax-rules ()
        ((_ name make-kind)
         (define-open-coded name
           (lambda (who control . arguments)
             (raise (formatted 'name (make-kind) who control arguments)))
           (syntax-rules ()
             ((_ who control . arguments)
              (raise (formatted 'name (make-kind) who control (list . arguments)))))))))

    (define-raiser errorf make-error)
    (define-raiser assertion-violationf make-assertion-violation)

    (define (warningf who control . arguments)
      (r6rs-raise-continuable (formatted 'warningf (make-warning) who control arguments)))))
