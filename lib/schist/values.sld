;;; Multiple values, and `apply`.
;;;
;;; One value is returned as itself. Any other number wait in four words of the runtime, and a
;;; marker that holds their count is returned in their place, so nothing is allocated. More than
;;; four wait as a list in the first word. Nothing here clears the words: the collector does, once
;;; no marker stands for them.
;;;
;;; Only `(all-values expression)` ever gets a marker. To any other continuation, `return-values`
;;; gives the first value, or void if there is none.
;;;
;;; `(define-open-coded name procedure rules)` defines a procedure, and also rules that replace any
;;; call of it that they match.

(define-library (schist values)
  (import (schist core) (schist combining) (only (schist lists) length))
  (export apply values call-with-values let-values let*-values define-values pass-on)
  (begin
    (define (spread first rest)
      (if (null? rest) first (cons first (spread (car rest) (cdr rest)))))

    (define-open-coded apply
      (lambda (procedure first . rest) (apply-to-list procedure (spread first rest)))
      (syntax-rules (+ * max min)
        ((_ + first more ...) (apply-quickly quick-sum + (cons* first more ...)))
        ((_ * first more ...) (apply-quickly quick-product * (cons* first more ...)))
        ((_ max first more ...) (apply-quickly quick-max max (cons* first more ...)))
        ((_ min first more ...) (apply-quickly quick-min min (cons* first more ...)))
        ((_ procedure first more ...) (apply-to-list procedure (cons* first more ...)))))

    (define-syntax apply-quickly
      (syntax-rules ()
        ((_ quick procedure arguments)
         (let ((items arguments)) (or (quick items) (apply-to-list procedure items))))))

    (define-syntax cons*
      (syntax-rules ()
        ((_ last) last)
        ((_ first rest ...) (cons first (cons* rest ...)))))

    (define-syntax return
      (syntax-rules ()
        ((_ count (word value) ...)
         (begin (runtime-set! 'word value) ... (return-values (values-marker count))))))

    (define values
      (case-lambda
        ((a) a)
        ((a b) (return 2 (value-0 a) (value-1 b)))
        ((a b c) (return 3 (value-0 a) (value-1 b) (value-2 c)))
        ((a b c d) (return 4 (value-0 a) (value-1 b) (value-2 c) (value-3 d)))
        (() (return 0))
        (all (let ((count (length all))) (return count (value-0 all))))))

    ;; Returns what `all-values` has given. Nothing may have returned several values since.
    (define-syntax pass-on
      (syntax-rules ()
        ((_ result) (if (values-marker? result) (return-values result) result))))

    (define (consume result consumer)
      (cond ((not (values-marker? result)) (consumer result))
            ((eq? result (values-marker 2))
             (consumer (runtime-ref 'value-0) (runtime-ref 'value-1)))
            ((eq? result (values-marker 3))
             (consumer (runtime-ref 'value-0) (runtime-ref 'value-1) (runtime-ref 'value-2)))
            ((eq? result (values-marker 4))
             (consumer (runtime-ref 'value-0) (runtime-ref 'value-1)
                       (runtime-ref 'value-2) (runtime-ref 'value-3)))
            ((eq? result (values-marker 0)) (consumer))
            (else (apply-to-list consumer (runtime-ref 'value-0)))))

    (define-syntax expect
      (syntax-rules ()
        ((_ count expression ((name word) ...) body ...)
         (begin
           (check-values (all-values expression) (values-marker count))
           (let ((name (runtime-ref 'word)) ...) body ...)))))

    (define-syntax receive
      (syntax-rules ()
        ((_ (a b) expression body ...)
         (expect 2 expression ((a value-0) (b value-1)) body ...))
        ((_ (a b c) expression body ...)
         (expect 3 expression ((a value-0) (b value-1) (c value-2)) body ...))
        ((_ (a b c d) expression body ...)
         (expect 4 expression ((a value-0) (b value-1) (c value-2) (d value-3)) body ...))
        ((_ formals expression body ...)
         (consume (all-values expression) (lambda formals body ...)))))

    (define-open-coded call-with-values
      (lambda (producer consumer)
        (unless (procedure? consumer) (raise-expected 'call-with-values "a procedure" consumer))
        (consume (all-values (producer)) consumer))
      (syntax-rules (lambda)
        ((_ producer (lambda formals first rest ...))
         (receive formals (producer) first rest ...))))

    (define-syntax let*-values
      (syntax-rules ()
        ((_ () first rest ...) (let () first rest ...))
        ((_ ((formals expression) binding ...) first rest ...)
         (receive formals expression (let*-values (binding ...) first rest ...)))))

    ;; No expression may see the names that another binds, so each is received under new names.
    (define-syntax let-values
      (syntax-rules ()
        ((_ ((formals expression)) first rest ...) (receive formals expression first rest ...))
        ((_ ((formals expression) ...) first rest ...)
         (receive-all ((formals expression) ...) () first rest ...))))

    (define-syntax receive-all
      (syntax-rules ()
        ((_ () renamings body ...) (let renamings body ...))
        ((_ ((formals expression) binding ...) renamings body ...)
         (receive-renamed formals () expression (binding ...) renamings body ...))))

    (define-syntax receive-renamed
      (syntax-rules ()
        ((_ () (new ...) expression bindings renamings body ...)
         (receive (new ...) expression (receive-all bindings renamings body ...)))
        ((_ (name . formals) (new ...) expression bindings (renaming ...) body ...)
         (receive-renamed formals (new ... value) expression bindings
                          (renaming ... (name value)) body ...))
        ((_ name (new ...) expression bindings (renaming ...) body ...)
         (receive (new ... . value) expression
           (receive-all bindings (renaming ... (name value)) body ...)))))

    (define-syntax define-values
      (syntax-rules ()
        ((_ (name ...) expression)
         (begin
           (define all (receive (name ...) expression (vector name ...)))
           (define-elements all 0 name ...)))
        ((_ (name ... . rest) expression)
         (define-values (name ... rest)
           (receive (name ... . rest) expression (values name ... rest))))))

    (define-syntax define-elements
      (syntax-rules ()
        ((_ all index) (begin))
        ((_ all index name rest ...)
         (begin
           (define name (vector-ref all index))
           (define-elements all (+ index 1) rest ...)))))))
