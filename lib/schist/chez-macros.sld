;;; What `(chezscheme)` has for writing macros, and for arranging code.

(define-library (schist chez-macros)
  (import (rename (scheme base) (syntax-error refuse))
          (only (schist core) if-named import-only void syntax-case syntax quasisyntax unsyntax
                unsyntax-splicing splicing-let-syntax)
          (only (scheme write) write)
          (schist syntax))
  (export datum with-implicit syntax-error literal-identifier=? eval-when meta-cond
          indirect-export implicit-exports import-only trace-define-syntax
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

    ;; These say which hidden definitions an exported macro may refer to. Here it always may, so they
    ;; are only checked.
    (define-syntax indirect-export
      (syntax-rules ()
        ((_ name helper ...) (begin (check-name name) (check-name helper) ...))))

    (define-syntax check-name
      (syntax-rules ()
        ((_ name) (if-named name (name) (begin) (refuse "expected a name, but got" name)))))

    (define-syntax implicit-exports
      (syntax-rules ()
        ((_ #t) (begin))
        ((_ #f) (begin))))

    ;; A program means what it does when Chez Scheme runs its source, which is the situation `eval`.
    (define-syntax eval-when
      (syntax-rules ()
        ((_ (situation ...) form ...) (when-evaluated (situation ...) (begin) (begin form ...)))))

    (define-syntax when-evaluated
      (syntax-rules ()
        ((_ () chosen forms) chosen)
        ((_ (situation . others) chosen forms)
         (if-named situation (eval)
           (when-evaluated others forms forms)
           (if-named situation (compile load visit revisit)
             (when-evaluated others chosen forms)
             (refuse "`eval-when` has no such situation:" situation))))))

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
