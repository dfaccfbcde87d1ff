;;; Continuations, dynamic-wind, exceptions and parameters.
;;;
;;; The dynamic state is two lists, innermost first: the runtime's `winders`, which holds a
;;; record for each dynamic-wind in progress, and its exception `handlers`.

(define-library (schist control)
  (import (schist core) (schist values) (only (schist lists) length for-each map))
  (export apply values call-with-values let-values let*-values define-values
          call-with-current-continuation (rename call-with-current-continuation call/cc)
          dynamic-wind exit error with-exception-handler raise-continuable guard
          make-parameter parameter-with parameterize capture-count
          current-handlers set-handlers!
          current-winders set-winders! set-final-status!)
  (begin
    (define-record-type winder
      (make-winder before after handlers)
      #f
      (before winder-before)
      (after winder-after)
      (handlers winder-handlers))

    ;; Returns all the values of `expression`, which the code after it might overwrite.
    (define-syntax returning
      (syntax-rules ()
        ((_ expression then ...)
         (let ((result (all-values expression)))
           (if (values-marker? result)
               (let ((all (call-with-values (lambda () (return-values result)) (lambda all all))))
                 then ...
                 (apply values all))
               (begin then ... result))))))

    (define (check-procedure who object)
      (unless (procedure? object) (raise-expected who "a procedure" object)))

    (define (dynamic-wind before thunk after)
      (check-procedure 'dynamic-wind after)
      (before)
      (let ((outer (runtime-ref 'winders)))
        (runtime-set! 'winders (cons (make-winder before after (runtime-ref 'handlers)) outer))
        (returning (thunk)
          (runtime-set! 'winders outer)
          (after))))

    ;; Leaves and enters dynamic-winds until `target` is the list of them. Each thunk runs
    ;; outside its own winder, so one that escapes is not run again.
    (define (wind-to target)
      (define (run winders thunk)
        (runtime-set! 'winders (cdr winders))
        (runtime-set! 'handlers (winder-handlers (car winders)))
        ((thunk (car winders))))
      (let loop ((here (runtime-ref 'winders))
                 (there target)
                 (excess (- (length (runtime-ref 'winders)) (length target))))
        (cond ((eq? here there))
              ((> excess 0)
               (run here winder-after)
               (loop (cdr here) there (- excess 1)))
              (else
               (loop here (cdr there) (+ excess 1))
               (run there winder-before)
               (runtime-set! 'winders there)))))

    ;; A call during which this count has not changed can never return again.
    (define captures 0)
    (define (capture-count) captures)

    ;; `call-with-frames` moves the stack to the heap, and `return-to-frames` returns a value to it.
    (define (call-with-current-continuation receiver)
      (set! captures (+ captures 1))
      (call-with-frames
        (lambda (frames)
          (let ((winders (runtime-ref 'winders))
                (handlers (runtime-ref 'handlers)))
            (define (continuation . results)
              (if (and (pair? results) (null? (cdr results)) (eq? (runtime-ref 'winders) winders))
                  (let ((result (car results)))
                    (runtime-set! 'handlers handlers)
                    (return-to-frames result frames))
                  (wind-and-return results frames winders handlers)))
            (receiver continuation)))))

    (define (wind-and-return results frames winders handlers)
      (unless (eq? (runtime-ref 'winders) winders) (wind-to winders))
      (runtime-set! 'handlers handlers)
      (return-values-to-frames (all-values (apply values results)) frames))

    ;; The status if the program comes to its end, and so does not call `exit`.
    (define (set-final-status! status) (runtime-set! 'status status))

    (define exit
      (case-lambda
        (() (exit #t))
        ((status) (wind-to '()) (flush-and-exit status))))

    ;; `(schist values)` explains `define-open-coded`.
    (define-open-coded error
      (lambda (message . irritants) (raise-error message irritants))
      (syntax-rules ()
        ((_ message irritant ...) (raise-error message (list irritant ...)))))

    (define (with-exception-handler handler thunk)
      (check-procedure 'with-exception-handler handler)
      (check-procedure 'with-exception-handler thunk)
      (let ((outer (runtime-ref 'handlers)))
        (runtime-set! 'raise raise-to-handler)
        (runtime-set! 'handlers (cons handler outer))
        (let ((result (all-values (thunk))))
          (runtime-set! 'handlers outer)
          (pass-on result))))

    ;; For the libraries that rearrange handlers or winders. They may be evaluated from source,
    ;; which cannot reach the runtime's variables.
    (define (current-winders) (runtime-ref 'winders))
    (define (set-winders! winders) (runtime-set! 'winders winders))
    (define (current-handlers) (runtime-ref 'handlers))

    (define (set-handlers! handlers)
      (runtime-set! 'raise raise-to-handler)
      (runtime-set! 'handlers handlers))

    ;; The runtime calls this for `raise` and for a failed primitive, if there is a handler.
    ;; The program's data may be large, and is not kept alive for the sake of the message.
    (define (raise-to-handler object)
      (let ((handlers (runtime-ref 'handlers))
            (shown (if (is-brief? object) object '...)))
        (runtime-set! 'handlers (cdr handlers))
        ((car handlers) object)
        (handler-returned shown)))

    (define (is-brief? object)
      (or (symbol? object) (fixnum? object) (string? object)
          (and (not (pair? object)) (error-object? object))))

    (define (raise-continuable object)
      (let ((handlers (runtime-ref 'handlers)))
        (when (null? handlers) (raise object))
        (runtime-set! 'handlers (cdr handlers))
        (let ((result (all-values ((car handlers) object))))
          (runtime-set! 'handlers handlers)
          (pass-on result))))

    (define-syntax guard
      (syntax-rules (else)
        ((_ (name clause ... (else result ...)) first rest ...)
         (call-guarded (lambda () first rest ...)
                       (lambda (name decline) (cond clause ... (else result ...)))))
        ((_ (name clause ...) first rest ...)
         (call-guarded (lambda () first rest ...)
                       (lambda (name decline) (cond clause ... (else (decline))))))))

    ;; The clauses run where the guard is. If they decline, the object is raised again from
    ;; where it first was, with that place's parameters and winders. That is done by a tail call
    ;; which cannot be inlined, so that the backtrace has no frame of the handler's.
    (define (call-guarded body clauses)
      ((call-with-current-continuation
         (lambda (to-guard)
           (define (handler object)
             ((call-with-current-continuation
                (lambda (to-raise)
                  (to-guard (lambda () (clauses object (lambda () (to-raise raise-continuable)))))))
              object))
           (let ((result (all-values (with-exception-handler handler body))))
             (lambda () (pass-on result)))))))

    ;; A parameter is a procedure. `parameterize` calls it with a value after `to-bind`, which no
    ;; program can name. It answers with a thunk that trades the converted value for its own.
    (define to-bind '(to-bind))

    (define-syntax parameter-with
      (syntax-rules ()
        ((_ (new) current converted store!)
         (lambda arguments
           (cond ((null? arguments) current)
                 ((null? (cdr arguments))
                  (let* ((new (car arguments)) (new converted)) store! (void)))
                 ((eq? (car arguments) to-bind)
                  (let ((waiting (let ((new (cadr arguments))) converted)))
                    (lambda () (let ((new waiting)) (set! waiting current) store!))))
                 (else (too-many-arguments (cdr arguments))))))))

    (define (too-many-arguments others)
      (raise-assertion "parameter: wrong number of arguments: expected 0 or 1, but got"
                       (list (+ 1 (length others)))))

    (define make-parameter
      (case-lambda
        ((value) (make-parameter value (lambda (value) value)))
        ((value convert)
         (let ((value (convert value)))
           (parameter-with (new) value (convert new) (set! value new))))))

    (define-syntax parameterize
      (syntax-rules ()
        ((_ ((parameter value)) first rest ...)
         (call-with-parameter parameter value (lambda () first rest ...)))
        ((_ ((parameter value) ...) first rest ...)
         (call-with-parameters (list (cons parameter value) ...) (lambda () first rest ...)))))

    (define (bind parameter value)
      (let ((trade! (and (procedure? parameter) (parameter to-bind value))))
        (if (procedure? trade!)
            trade!
            (raise-assertion "parameterize: expected a parameter, but got" (list parameter)))))

    (define (call-with-parameter parameter value body)
      (let ((trade! (bind parameter value)))
        (dynamic-wind trade! body trade!)))

    ;; A parameter may be bound twice, so the trades are undone in reverse.
    (define (call-with-parameters wanted body)
      (let ((trades (map (lambda (pair) (bind (car pair) (cdr pair))) wanted)))
        (dynamic-wind (lambda () (for-each (lambda (trade!) (trade!)) trades))
                      body
                      (lambda () (run-backwards trades)))))

    (define (run-backwards thunks)
      (when (pair? thunks)
        (run-backwards (cdr thunks))
        ((car thunks))))))
