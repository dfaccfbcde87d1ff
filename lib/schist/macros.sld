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
                  ((is-labelled? x) (hashtable-set! originals datum x) datum)
                  ((pair? datum)
                   (let ((plain (let loop ((rest datum))
                                  (cond ((pair? rest)
                                         (let ((first (strip (car rest))))
                                           (cons first (loop (cdr rest)))))
                                        ((null? rest) '())
                                        (else (strip rest))))))
                     (hashtable-set! originals plain x)
                     plain))
                  ((vector? datum) (vector-map strip datum))
                  (else datum))))

        (define (restore x)
          (cond ((symbol? x) (identifier-for x))
                ((not (or (pair? x) (vector? x))) x)
                ((hashtable-ref originals x #f)
                 => (lambda (old)
                      (if (is-labelled? old) old (rewrap old (restore-items x (syntax-datum old))))))
                ((vector? x) (vector-map restore x))
                (else (cons (restore (car x)) (restore (cdr x))))))

        ;; The transformer may have changed the list. A name that it has not changed keeps its place.
        (define (restore-items items old)
          (if (and (pair? items) (pair? old))
              (cons (if (and (symbol? (car items))
                             (symbol? (syntax-datum (car old)))
                             (eq? (car items) (symbol-for (car old) #t)))
                        (car old)
                        (restore (car items)))
                    (restore-items (cdr items) (cdr old)))
              (restore items)))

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
