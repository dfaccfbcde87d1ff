;;; What `(chezscheme)` has for writing macros, and for arranging code.

(define-library (schist chez-macros)
  (import (except (scheme base) syntax-error)
          (only (schist core) import meta void syntax-case syntax quasisyntax unsyntax
                unsyntax-splicing splicing-let-syntax)
          (only (scheme write) write)
          (schist syntax))
  (export datum with-implicit syntax-error literal-identifier=? eval-when meta-cond
          indirect-export implicit-exports (rename import import-only) trace-define-syntax
          (rename datum->syntax datum->syntax-object) (rename syntax->datum syntax-object->datum))
  (begin
    (define-syntax datum
      (syntax-rules ()
        ((_ template) (syntax->datum (syntax template)))))

    (define-syntax with-implicit
      (syntax-rules ()
        ((_ (model name ...) first rest ...)
         (with-syntax ((name (datum->syntax (syntax model) 'name)) ...) first rest ...))))

    (define (literal-identifier=? a b) (free-identifier=? a b))

    (define (syntax-error form . words)
      (syntax-violation #f (if (null? words) "invalid syntax" (apply string-append words)) form))

    ;; A macro can always refer to what its own library or module defines.
    (define-syntax indirect-export
      (syntax-rules ()
        ((_ name helper ...) (begin))))

    (define-syntax implicit-exports
      (syntax-rules ()
        ((_ truth) (begin))))

    ;; Transformers can use any definition, so all that matters is whether the forms are run at all.
    (define-syntax eval-when
      (syntax-rules (compile visit)
        ((_ () form ...) (begin))
        ((_ (compile situation ...) form ...) (eval-when (situation ...) form ...))
        ((_ (visit situation ...) form ...) (eval-when (situation ...) form ...))
        ((_ situations form ...) (begin form ...))))

    (define-syntax meta-cond
      (syntax-rules (else)
        ((_) (void))
        ((_ (else form ...)) (begin form ...))
        ((_ (test form ...) clause ...)
         (splicing-let-syntax ((choose (lambda (use)
                                         (syntax-case use ()
                                           ((_ then otherwise)
                                            (if test (syntax then) (syntax otherwise)))))))
           (choose (begin form ...) (meta-cond clause ...))))))

    (define-syntax trace-define-syntax
      (syntax-rules ()
        ((_ name transformer) (define-syntax name (traced transformer)))))

    (define (traced transformer)
      (define (show x)
        (write-char #\|)
        (write (syntax->datum x))
        (newline)
        x)
      (lambda (form) (show (transformer (show form)))))))
