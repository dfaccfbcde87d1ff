;;; Continuations, dynamic-wind, exceptions and parameters.
;;;
;;; The dynamic state is two lists, innermost first: the runtime's `winders`, which holds a
;;; record for each dynamic-wind in progress, and its exception `handlers`.

(define-library (schist control)
  (import (schist core) (schist values) (only (schist lists) length for-each map reverse))
  (export apply values call-with-values let-values let*-values define-values
          call-with-current-continuation (rename call-with-current-continuation call/cc)
          dynamic-wind exit error with-exception-handler raise-continuable guard
          make-parameter parameterize)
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
         (let ((result expression))
           (if (values-marker? result)
               (let ((all (call-with-values (lambda () result) (lambda all all))))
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

    ;; `call-with-frames` moves the stack to the heap, and `return-to-frames` returns a value to it.
    (define (call-with-current-continuation receiver)
      (call-with-frames
        (lambda (frames)
          (let ((winders (runtime-ref 'winders))
                (handlers (runtime-ref 'handlers)))
            (define (continuation . results)
              (unless (eq? (runtime-ref 'winders) winders) (wind-to winders))
              (runtime-set! 'handlers handlers)
              (return-to-frames (if (and (pair? results) (null? (cdr results)))
                                    (car results)
                                    (apply values results))
                                frames))
            (receiver continuation)))))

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
      (let ((outer (runtime-ref 'handlers)))
        (runtime-set! 'raise raise-to-handler)
        (runtime-set! 'handlers (cons handler outer))
        (let ((result (thunk)))
          (runtime-set! 'handlers outer)
          result)))

    ;; The runtime calls this for `raise` and for a failed primitive, if there is a handler.
    (define (raise-to-handler object)
      (let ((handlers (runtime-ref 'handlers)))
        (runtime-set! 'handlers (cdr handlers))
        ((car handlers) object)
        (handler-returned object)))

    (define (raise-continuable object)
      (let ((handlers (runtime-ref 'handlers)))
        (when (null? handlers) (raise object))
        (runtime-set! 'handlers (cdr handlers))
        (let ((result ((car handlers) object)))
          (runtime-set! 'handlers handlers)
          result)))

    (define-syntax guard
      (syntax-rules (else)
        ((_ (name clause ... (else result ...)) first rest ...)
         (call-guarded (lambda () first rest ...)
                       (lambda (name decline) (cond clause ... (else result ...)))))
        ((_ (name clause ...) first rest ...)
         (call-guarded (lambda () first rest ...)
                       (lambda (name decline) (cond clause ... (else (decline))))))))

    ;; The clauses run where the guard is. If they decline, the object is raised again from
    ;; where it first was, with that place's parameters and winders.
    (define (call-guarded body clauses)
      ((call-with-current-continuation
         (lambda (to-guard)
           (define (handler object)
             (call-with-current-continuation
               (lambda (to-raise)
                 (to-guard (lambda () (clauses object (lambda () (to-raise #f)))))))
             (raise-continuable object))
           (let ((result (with-exception-handler handler body)))
             (lambda () result))))))

    ;; A parameter is a procedure. `parameterize` calls it with a request and a value: `convert` gives
    ;; the converted value, and `swap` stores the value and gives the old one.
    (define make-parameter
      (case-lambda
        ((value) (make-parameter value (lambda (value) value)))
        ((value convert)
         (let ((value (convert value)))
           (case-lambda
             (() value)
             ((request new)
              (if (eq? request 'convert)
                  (convert new)
                  (let ((old value)) (set! value new) old))))))))

    (define-syntax parameterize
      (syntax-rules ()
        ((_ ((parameter value) ...) first rest ...)
         (call-parameterized (list parameter ...) (list value ...) (lambda () first rest ...)))))

    (define (call-parameterized parameters new-values body)
      (let* ((cells (map (lambda (parameter value) (cons parameter (parameter 'convert value)))
                         parameters new-values))
             (swap! (lambda (cell) (set-cdr! cell ((car cell) 'swap (cdr cell))))))
        (dynamic-wind (lambda () (for-each swap! cells))
                      body
                      (lambda () (for-each swap! (reverse cells))))))))
