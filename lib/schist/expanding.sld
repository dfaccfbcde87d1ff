;;; Runs transformers for the expander, which waits meanwhile; see `runtime/eval/coroutine.rs`.
;;;
;;; A service that runs the expander gives either its result or a request, which is a vector:
;;;
;;;   #(steps)                          is answered with (value . sort)
;;;   #(object #f)                      is answered with (recipe); see `(schist remaking)`
;;;   #(transformer form definition)    is answered with (output)
;;;
;;; If something is raised, the answer is #(object message culprit shown place). The middle three are
;;; #f unless it is a syntax violation.

(define-library (schist expanding)
  (runs-user-code)
  (import (scheme base)
          (only (schist core) raise-error raise-expected %resume %same-binding %compile-time-value
                %failing-span)
          (only (schist conditions) syntax-violation? syntax-violation-form syntax-violation-subform
                who-condition? condition-who message-condition? condition-message)
          (only (schist evaluator) kept run-all forget-place!)
          (schist syntax))
  (export kept serve same-binding? set-recipe-finder!)
  (begin
    ;; The result of the service that has given `reply`.
    (define (serve reply)
      (if (vector? reply) (answer-all reply) reply))

    ;; If a transformer jumps out, the expander is brought to an end by answering #f.
    (define (answer-all reply)
      (define (answer-each how)
        (when (vector? reply)
          (set! reply (%resume kept (how reply)))
          (answer-each how)))
      (dynamic-wind
        (lambda ()
          (unless (vector? reply)
            (raise-error "a transformer cannot be returned to once its macro is expanded" '())))
        (lambda () (answer-each answer) reply)
        (lambda ()
          (when (vector? reply)
            (answer-each (lambda (request) #f))
            (when (and (pair? reply) (list? (car reply))) (run-all (car reply)))))))

    (define (answer request)
      (forget-place!)
      (call-with-current-continuation
        (lambda (return)
          (with-exception-handler
            (lambda (raised) (return (failure raised)))
            (lambda ()
              (let ((first (vector-ref request 0)))
                (case (vector-length request)
                  ((1) (call-with-values (lambda () (run-all first)) with-sort))
                  ((2) (list ((car recipe-finder) first)))
                  (else (list (transform first (vector-ref request 1) (vector-ref request 2)))))))))))

    ;; Only the process that expands for the compiler needs one.
    (define recipe-finder (list #f))
    (define (set-recipe-finder! procedure) (set-car! recipe-finder procedure))

    ;; `runtime/eval/transformers.rs` lists the sorts.
    (define (with-sort . results)
      (let ((value (and (pair? results) (car results))))
        (cons value (cond ((procedure? value) 0)
                          ((variable-transformer? value) 1)
                          ((compile-time-value? value) 2)
                          (else 3)))))

    ;; As in Chez Scheme, a transformer that gives a procedure is asking for `lookup`.
    (define (transform transformer form definition)
      (set-car! definition-context definition)
      (let ((output ((if (procedure? transformer)
                         transformer
                         (variable-transformer-procedure transformer))
                     form)))
        (if (procedure? output) (output lookup) output)))

    (define (lookup name . key)
      (for-each (lambda (x) (unless (identifier? x) (raise-expected 'lookup "an identifier" x)))
                (cons name key))
      (let* ((key (and (pair? key) (car key)))
             (found (serve (%compile-time-value kept (syntax-datum name) (syntax-context name)
                                                (and key (syntax-datum key))
                                                (and key (syntax-context key))))))
        (cond ((not found) #f)
              ((and (not key) (compile-time-value? (cdr found))) (compile-time-value-value (cdr found)))
              (else (cdr found)))))

    (define (same-binding? name context other-name other-context)
      (serve (%same-binding kept name context other-name other-context)))

    (define (failure raised)
      (if (syntax-violation? raised)
          (let ((form (syntax-violation-form raised)) (subform (syntax-violation-subform raised)))
            (vector raised
                    (string-append (who-text raised)
                                   (if (message-condition? raised)
                                       (condition-message raised)
                                       "invalid syntax"))
                    (first-span (or subform form))
                    (syntax->datum (or subform form))
                    #f))
          (vector raised #f #f #f (%failing-span raised))))

    (define (who-text raised)
      (let ((who (and (who-condition? raised) (condition-who raised))))
        (cond ((symbol? who) (string-append (symbol->string who) ": "))
              ((string? who) (string-append who ": "))
              (else ""))))

    (define (first-span x)
      (cond ((syntax? x) (or (syntax-span x) (first-span (syntax-datum x))))
            ((pair? x) (or (first-span (car x)) (first-span (cdr x))))
            (else #f)))))
