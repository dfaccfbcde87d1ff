;;; Chez Scheme's procedures that reach the interaction environment.

(define-library (schist chez-top-level)
  (import (scheme base) (only (schist conditions) undefined-violation? syntax-violation?)
          (only (schist core) raise-expected) (only (schist optionals) define-optional)
          (schist eval))
  (export (rename eval interpret) (rename eval compile) environment? scheme-environment
          top-level-value top-level-bound? define-top-level-value set-top-level-value!)
  (begin
    (define (scheme-environment) (environment '(chezscheme)))

    (define (checked who name)
      (unless (symbol? name) (raise-expected who "a symbol" name))
      name)

    (define-optional (top-level-value name) ((place user-initial-environment))
      (eval (checked 'top-level-value name) place))

    (define-optional (top-level-bound? name) ((place user-initial-environment))
      (guard (raised ((or (undefined-violation? raised) (syntax-violation? raised)) #f))
        (top-level-value (checked 'top-level-bound? name) place)
        #t))

    (define-optional (define-top-level-value name value) ((place user-initial-environment))
      (eval `(define ,(checked 'define-top-level-value name) ',value) place))

    (define-optional (set-top-level-value! name value) ((place user-initial-environment))
      (let ((keyword (if (top-level-bound? (checked 'set-top-level-value! name) place) 'set! 'define)))
        (eval `(,keyword ,name ',value) place)))))
