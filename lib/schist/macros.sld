;;; Macros whose transformers take and give plain data: `er-macro-transformer` and `define-macro`.
;;;
;;; Each identifier of the input becomes a symbol, and that symbol becomes the same identifier again
;;; in the output, so what passes through keeps its meaning and its place. Where several identifiers
;;; share a name, all but one become gensyms. Any other symbol is as if written at the macro's use.

(define-library (schist macros)
  (import (scheme base)
          (only (schist core) raise-expected)
          (only (rnrs hashtables) make-eq-hashtable hashtable-ref hashtable-set!)
          (only (schist gensyms) gensym)
          (schist syntax))
  (export er-macro-transformer define-macro defmacro lisp-transformer identifier?)
  (begin
    (define (er-macro-transformer procedure)
      (unless (procedure? procedure) (raise-expected 'er-macro-transformer "a procedure" procedure))
      (lambda (form) (transform-plainly form procedure)))

    (define (lisp-transformer procedure)
      (er-macro-transformer (lambda (form rename compare) (procedure form))))

    (define-syntax define-macro
      (syntax-rules ()
        ((_ (name . formals) first rest ...) (define-macro name (lambda formals first rest ...)))
        ((_ name procedure)
         (define-syntax name
           (lisp-transformer (lambda (form) (let ((name procedure)) (apply name (cdr form)))))))))

    (define-syntax defmacro
      (syntax-rules ()
        ((_ name formals first rest ...) (define-macro (name . formals) first rest ...))))

    (define (transform-plainly form procedure)
      (let ((definition (car definition-context))
            (keyword (keyword-of form))
            ;; The identifier of each symbol, and the syntax of each list.
            (originals (make-eq-hashtable))
            ;; What each part of the input has become, and each part of the output.
            (stripped (make-eq-hashtable))
            (restored (make-eq-hashtable))
            ;; For each name, its identifiers with their symbols.
            (symbols (make-eq-hashtable)))

        (define (symbol-for identifier may-be-plain)
          (let* ((name (syntax-datum identifier))
                 (known (hashtable-ref symbols name '()))
                 (same (assoc identifier known bound-identifier=?)))
            (if same
                (cdr same)
                (let ((symbol (if (and may-be-plain (not (hashtable-ref originals name #f)))
                                  name
                                  (gensym (symbol->string name)))))
                  (hashtable-set! symbols name (cons (cons identifier symbol) known))
                  (hashtable-set! originals symbol identifier)
                  symbol))))

        (define (identifier-for symbol)
          (or (hashtable-ref originals symbol #f) (datum->syntax keyword symbol)))

        ;; The identifiers that were written beside the keyword have first claim to their names.
        (define (claim-names x)
          (cond ((pair? x) (claim-names (car x)) (claim-names (cdr x)))
                ((vector? x) (vector-for-each claim-names x))
                ((or (not (syntax? x)) (is-labelled? x)))
                ((not (symbol? (syntax-datum x))) (claim-names (syntax-datum x)))
                ((bound-identifier=? x (datum->syntax keyword (syntax-datum x))) (symbol-for x #t))))

        (define (strip x)
          (let ((datum (syntax-datum x)))
            (cond ((symbol? datum) (symbol-for x #t))
                  ((not (or (pair? datum) (vector? datum))) datum)
                  ((hashtable-ref stripped x #f))
                  (else (let ((plain (if (is-labelled? x) datum (strip-items datum))))
                          (hashtable-set! stripped x plain)
                          (hashtable-set! originals plain x)
                          plain)))))

        (define (strip-items items)
          (cond ((pair? items)
                 (let ((first (strip (car items)))) (cons first (strip-items (cdr items)))))
                ((vector? items) (vector-map strip items))
                ((null? items) '())
                (else (strip items))))

        (define (restore x)
          (let ((old (and (or (pair? x) (vector? x)) (hashtable-ref originals x #f))))
            (cond ((symbol? x) (identifier-for x))
                  ((not old) (map-graph restore x restored))
                  ((is-unchanged? x old) old)
                  (else (rewrap old (map-graph restore x restored))))))

        ;; Whether `plain` is still just what was made of `old`. The transformer may have stored into it.
        (define (is-unchanged? plain old)
          (and (eq? plain (strip old))
               (or (is-labelled? old) (are-unchanged? plain (syntax-datum old)))))

        (define (are-unchanged? plain items)
          (cond ((pair? items)
                 (and (pair? plain)
                      (is-unchanged? (car plain) (car items))
                      (are-unchanged? (cdr plain) (cdr items))))
                ((vector? items) (are-unchanged? (vector->list plain) (vector->list items)))
                ((syntax? items) (is-unchanged? plain items))
                ((null? items) (null? plain))
                (else #t)))

        (define (rename name)
          (unless (symbol? name) (raise-expected 'rename "a symbol" name))
          (symbol-for (wrap name definition) #f))

        (define (compare a b)
          (if (and (symbol? a) (symbol? b))
              (free-identifier=? (identifier-for a) (identifier-for b))
              (eqv? a b)))

        (when (symbol? (syntax-datum form))
          (syntax-violation #f "this is syntax, so it has no value" form))
        (claim-names form)
        (restore (parameterize ((symbols-are-identifiers #t))
                   (procedure (strip form) rename compare)))))

    (define (keyword-of form)
      (if (pair? (syntax-datum form)) (car (syntax-datum form)) form))))
