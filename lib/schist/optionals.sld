;;; Optional arguments, and the checks that SRFIs 13 and 14 make of theirs.

(define-library (schist optionals)
  (import (scheme base) (scheme case-lambda) (only (schist core) fixnum? raise-expected))
  (export define-optional check-procedure length-of substring-spec-ok? check-range within-bound)
  (begin

    ;; (define-optional (name required ...) (optional ...) body ...)
    ;;
    ;; An optional is `(variable default)`, or `(s start end)` for two arguments that select a part
    ;; of the string `s`, and are checked before the body runs.
    (define-syntax define-optional
      (syntax-rules ()
        ((_ (name required ...) optionals body ...)
         (add-clauses name () (required ...) optionals () (body ...)))))

    (define-syntax add-clauses
      (syntax-rules ()
        ((_ name (clause ...) formals () (check ...) (body ...))
         (define name (case-lambda clause ... (formals check ... (let () body ...)))))
        ((_ name (clause ...) (formal ...) ((variable default) . others) checks body)
         (add-clauses name (clause ... ((formal ...) (name formal ... default)))
                      (formal ... variable) others checks body))
        ((_ name clauses formals ((s start end) . others) (check ...) body)
         (add-clauses name clauses formals ((start 0) (end (length-of 'name s)) . others)
                      (check ... (check-range 'name s start end)) body))))

    (define (check-procedure who object)
      (unless (procedure? object) (raise-expected who "a procedure" object)))

    (define (length-of who s)
      (if (string? s) (string-length s) (raise-expected who "a string" s)))

    (define (substring-spec-ok? s start end)
      (and (string? s) (fixnum? start) (fixnum? end) (<= 0 start end (string-length s))))

    (define (check-range who s start end)
      (unless (substring-spec-ok? s start end)
        (length-of who s)
        (raise-expected who "a start and an end within the string" (list start end))))

    ;; To a hash function of these SRFIs, a bound of 0 is no bound.
    (define (within-bound who hash bound)
      (cond ((eqv? bound 0) hash)
            ((and (exact-integer? bound) (> bound 0)) (modulo hash bound))
            (else (raise-expected who "a non-negative exact integer as the bound" bound))))))
