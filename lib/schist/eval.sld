;;; `eval`, `load` and environments.
;;;
;;; The compiler's expander, which is in the runtime of a program that uses these, turns a form into
;;; steps for `(schist evaluator)`. `runtime/services/eval.rs` describes an environment's state.

(define-library (schist eval)
  (runs-user-code)
  (import (schist core) (only (schist control) make-parameter parameterize) (schist evaluator)
          (schist expanding) (only (schist gensyms) gensym-origin)
          (only (schist syntax) use-expander! syntax-descriptor))
  (export eval load environment environment? interaction-environment scheme-report-environment
          null-environment user-initial-environment start state-of follow load-each)
  (begin
    (define-record-type environment-type
      (environment-with state)
      environment?
      (state environment-state))

    (define (new-state base own)
      (vector base own kept))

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
      (unless (environment? environment) (raise-expected who "an environment" environment))
      (start)
      (let ((state (environment-state environment)))
        (when (eq? (vector-ref state 1) 'interaction)
          (vector-set! state 1 (serve (%interaction-unit kept))))
        state))

    ;; Runs the steps that the expander has given, the last as a tail call, or else raises its error.
    (define (follow outcome)
      (cond ((null? (cdr outcome)) (run-all (car outcome)))
            (else (run-all (car outcome)) (raise (cadr outcome)))))

    (define (environment-of import-sets)
      (start)
      (let ((answer (serve (%import kept import-sets))))
        (follow (car answer))
        (environment-with (new-state (cdr answer) #f))))

    ;; A library of the user's that a call names is put in the executable.
    (define-open-coded environment
      (lambda import-sets (environment-of import-sets))
      (syntax-rules (quote)
        ((_ (quote (word ...)) ...)
         (begin (linkage (word ...)) ... (environment-of '((word ...) ...))))))

    ;; Only a program that refers to this has its top level linked, and so left unoptimised.
    (define user-initial-environment
      (begin (linkage top-level) (environment-with (new-state 0 'interaction))))

    (define (interaction-environment) user-initial-environment)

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

    ;; Calls `note` with the number of the file and the position of each form, before that is run.
    (define (load-each name environment note)
      (unless (string? name) (raise-expected 'load "a string" name))
      (let* ((state (state-of 'load environment))
             (file (%read-source name (loading))))
        (parameterize ((loading file))
          (let loop ((position 0))
            (let ((outcome (serve (%expand-source state file position))))
              (when outcome
                (note file position)
                (follow outcome)
                (loop (+ position 1))))))))

    (define (load-in name environment)
      (load-each name environment (lambda (file position) #f)))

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
