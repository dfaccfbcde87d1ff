;;; What a script in a `.ss` file has in place of R7RS's names. Each accepts R7RS's uses too.

(define-library (schist chez-script)
  (import (rename (scheme base) (parameterize standard-parameterize))
          (scheme case-lambda)
          (prefix (scheme file) standard-)
          (only (schist core) %accepts?)
          (only (schist control) parameter-with)
          (only (schist chez-syntax) case)
          (schist processes))
  (export case parameterize open-output-file call-with-output-file with-output-to-file)
  (begin
    (define-syntax parameterize
      (syntax-rules ()
        ((_ ((parameter value) ...) first rest ...)
         (standard-parameterize (((as-parameter parameter) value) ...) first rest ...))))

    ;; A true parameter takes a second argument, by which it is bound.
    (define (as-parameter procedure)
      (if (and (procedure? procedure) (not (%accepts? procedure 2)))
          (parameter-with (new) (procedure) new (procedure new))
          procedure))

    (define open-output-file
      (case-lambda
        ((name) (standard-open-output-file name))
        ((name options) (chez-open-output-file name options))))

    (define call-with-output-file
      (case-lambda
        ((name procedure) (standard-call-with-output-file name procedure))
        ((name procedure options) (chez-call-with-output-file name procedure options))))

    (define with-output-to-file
      (case-lambda
        ((name thunk) (standard-with-output-to-file name thunk))
        ((name thunk options) (chez-with-output-to-file name thunk options))))))
