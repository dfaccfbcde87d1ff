;;; The forms of Chez Scheme that `syntax-rules` can define.

(define-library (schist chez-syntax)
  (import (except (scheme base) case parameterize)
          (rename (only (schist core) case-by-equal) (case-by-equal case))
          (only (schist everyday-control) call-with-trades))
  (export rec case record-case parameterize)
  (begin
    (define-syntax rec
      (syntax-rules ()
        ((_ name expression) (letrec ((name expression)) name))))

    (define-syntax record-case
      (syntax-rules (else)
        ((_ expression (keys formals first rest ...) ... (else . last))
         (let ((record expression))
           (case (car record)
             (keys (with-fields formals (cdr record) first rest ...))
             ...
             (else . last))))
        ((_ expression (keys formals first rest ...) ...)
         (record-case expression (keys formals first rest ...) ... (else (if #f #f))))))

    ;; As in Chez Scheme, fields beyond the last name are ignored.
    (define-syntax with-fields
      (syntax-rules ()
        ((_ () fields body ...) (let () body ...))
        ((_ (name . names) fields body ...)
         (let* ((pair fields) (name (car pair))) (with-fields names (cdr pair) body ...)))
        ((_ name fields body ...) (let ((name fields)) body ...))))

    ;; Any procedure that gives a value when called with none, and sets it when called with one,
    ;; serves as a parameter. So the old value passes through the converter again.
    (define-syntax parameterize
      (syntax-rules ()
        ((_ ((parameter value) ...) first rest ...)
         (call-with-trades (list (trade parameter value) ...) (lambda () first rest ...)))))

    (define (trade parameter other)
      (lambda ()
        (let ((value (parameter)))
          (parameter other)
          (set! other value))))))
