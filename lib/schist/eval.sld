;;; `eval`, `load` and environments.
;;;
;;; The compiler's expander, which is in the runtime of a program that uses these, turns a form into
;;; steps for `(schist evaluator)`. `runtime/services/eval.rs` describes an environment's state.

(define-library (schist eval)
  (runs-user-code)
  (import (schist core) (schist evaluator)
          (only (schist control) apply call-with-values make-parameter parameterize)
          (schist expanding) (only (schist gensyms) gensym-origin)
          (only (schist syntax) use-expander! syntax-descriptor))
  (export eval load environment environment? interaction-environment scheme-report-environment
          null-environment user-initial-environment start state-of follow file-source text-source
          eval-each note-progress!)
  (begin
    (define-record-type environment-type
      (environment-with state)
      environment?
      (state environment-state))

    ;; The latest file that was asked for, and its text.
    (define latest-text (cons #f #f))

    (define (text-of file)
      (unless (eq? (car latest-text) file)
        (set-car! latest-text file)
        (set-cdr! latest-text (%source-text file)))
      (cdr latest-text))

    ;; The first time, says whether this process is to expand a program for the compiler.
    (define (start)
      (and (not (is-started?))
           (begin (use-expander! same-binding? %place-of text-of)
                  (start-evaluator (syntax-descriptor)))
           (begin (gensym-origin "macro") #t)))

    (define (state-of who environment)
      (forget-place!)
      (unless (environment? environment) (raise-expected who "an environment" environment))
      (start)
      (let ((state (environment-state environment)))
        (unless (vector-ref state 0)
          (vector-set! state 0 (serve (%interaction-unit kept))))
        state))

    ;; Runs the steps that the expander has given, the last as a tail call, or else raises its error.
    (define (follow outcome)
      (cond ((null? (cdr outcome)) (run-all (car outcome)))
            (else (run-all (car outcome)) (forget-place!) (raise (cadr outcome)))))

    (define (environment-of import-sets)
      (start)
      (let ((answer (serve (%import kept import-sets))))
        (follow (car answer))
        (environment-with (cdr answer))))

    ;; A library of the user's that a call names is put in the executable.
    (define-open-coded environment
      (lambda import-sets (environment-of import-sets))
      (syntax-rules (quote)
        ((_ (quote (word ...)) ...)
         (begin (linkage (word ...)) ... (environment-of '((word ...) ...))))))

    ;; Only a program that refers to this has its top level linked, and so left unoptimised.
    (define user-initial-environment
      (begin (linkage top-level) (environment-with (vector #f #f kept 0))))

    (define (interaction-environment) user-initial-environment)

    ;; `common/expander/program/progress.rs` makes the calls.
    (define (note-progress! form) (vector-set! (environment-state user-initial-environment) 3 form))

    (define (check-version who version)
      (unless (eq? version 5) (raise-expected who "the version 5" version)))

    (define (scheme-report-environment version)
      (check-version 'scheme-report-environment version)
      (environment '(scheme r5rs)))

    (define (null-environment version)
      (check-version 'null-environment version)
      (environment
        '(only (scheme r5rs) ... => _ and begin case cond define define-syntax delay do else if
               lambda let let* let-syntax letrec letrec-syntax or quasiquote quote set! syntax-rules
               unquote unquote-splicing)))

    (define (eval-in form environment)
      (follow (serve (%expand (state-of 'eval environment) form))))

    (define loading (make-parameter #f))

    (define (file-source name)
      (forget-place!)
      (unless (string? name) (raise-expected 'load "a string" name))
      (start)
      (%read-source kept (cons name (loading))))

    ;; `text` is taken to start at that `line` of the file `name`.
    (define (text-source name line text)
      (start)
      (%read-text kept name line text))

    ;; After each form of `source`, calls `note` on a thunk that gives the form, and on its values.
    (define (eval-each source environment note)
      (let ((state (state-of 'load environment)))
        (parameterize ((loading source))
          (let loop ((position 0))
            (let ((outcome (serve (%expand-source state source position))))
              (when outcome
                (call-with-values (lambda () (follow outcome))
                  (lambda results
                    (apply note (lambda () (%source-form source position)) results)))
                (loop (+ position 1))))))))

    (define (load-in name environment)
      (state-of 'load environment)
      (eval-each (file-source name) environment (lambda (form . results) #f)))

    ;; `(schist values)` explains `define-open-coded`. A call that names its environment does not
    ;; refer to the top level.
    (define-open-coded eval
      (case-lambda
        ((form) (eval-in form user-initial-environment))
        ((form environment) (eval-in form environment)))
      (syntax-rules ()
        ((_ form environment) (eval-in form environment))))

    (define-open-coded load
      (case-lambda
        ((name) (load-in name user-initial-environment))
        ((name environment) (load-in name environment)))
      (syntax-rules ()
        ((_ name environment) (load-in name environment))))))
