;;; All the condition types, and R6RS's and Chez's ways to raise them.

(define-library (schist conditions)
  (import (scheme base)
          (only (schist core) define-open-coded raise-assertion raise-expected %make-error)
          (only (schist control) current-handlers set-handlers!)
          (schist condition-types)
          (schist display-condition))
  (export &condition condition condition? simple-conditions condition-predicate condition-accessor
          define-condition-type
          &message make-message-condition message-condition? condition-message
          &warning make-warning warning? &serious make-serious-condition serious-condition?
          &error make-error error? &violation make-violation violation?
          &assertion make-assertion-violation assertion-violation?
          &irritants make-irritants-condition irritants-condition? condition-irritants
          &who make-who-condition who-condition? condition-who
          &non-continuable make-non-continuable-violation non-continuable-violation?
          &implementation-restriction make-implementation-restriction-violation
          implementation-restriction-violation? &lexical make-lexical-violation lexical-violation?
          &syntax make-syntax-violation syntax-violation? syntax-violation-form
          syntax-violation-subform &undefined make-undefined-violation undefined-violation?
          &i/o make-i/o-error i/o-error? &i/o-read make-i/o-read-error i/o-read-error?
          &i/o-write make-i/o-write-error i/o-write-error?
          &i/o-invalid-position make-i/o-invalid-position-error i/o-invalid-position-error?
          i/o-error-position
          &i/o-filename make-i/o-filename-error i/o-filename-error? i/o-error-filename
          &i/o-file-protection make-i/o-file-protection-error i/o-file-protection-error?
          &i/o-file-is-read-only make-i/o-file-is-read-only-error i/o-file-is-read-only-error?
          &i/o-file-already-exists make-i/o-file-already-exists-error i/o-file-already-exists-error?
          &i/o-file-does-not-exist make-i/o-file-does-not-exist-error i/o-file-does-not-exist-error?
          &i/o-port make-i/o-port-error i/o-port-error? i/o-error-port
          &i/o-decoding make-i/o-decoding-error i/o-decoding-error?
          &i/o-encoding make-i/o-encoding-error i/o-encoding-error? i/o-encoding-error-char
          r6rs-error assertion-violation assert implementation-restriction display-condition
          format-condition? check-wording warning
          r6rs-raise-continuable)
  (begin

    ;; A tail call would lose the caller's position, so these are open-coded, as R7RS's `error` is.
    (define-syntax define-raiser
      (syntax-rules ()
        ((_ name make class)
         (define-open-coded name
           (lambda (who message . irritants) (raise (make class who message irritants)))
           (syntax-rules ()
             ((_ who message . irritants) (raise (make class who message (list . irritants)))))))))

    (define-raiser r6rs-error plain-error 'error)
    (define-raiser assertion-violation plain-error 'assertion)
    (define-raiser implementation-restriction plain-error 'restriction)

    (define-syntax assert
      (syntax-rules ()
        ((_ test) (or test (raise-assertion "assertion failed:" (list 'test))))))

    ;; `raise-expected` would name the procedure that the open code calls.
    (define (check-wording raiser who message)
      (define (refuse phrase object)
        (raise-assertion (string-append raiser ": expected " phrase ", but got") (list object)))
      (unless (or (not who) (symbol? who) (string? who))
        (refuse "a symbol, a string or #f first" who))
      (unless (string? message) (refuse "a message as its second argument" message)))

    (define (plain-error class who message irritants)
      (check-wording (if (eq? class 'error) "error" "assertion-violation") who message)
      (%make-error class message irritants (cons who (cons message irritants))))

    ;;; Warnings

    (define (warning who message . irritants)
      (check-wording "warning" who message)
      (warn (condition (make-warning)
                       (if who (make-who-condition who) (condition))
                       (make-message-condition message)
                       (make-irritants-condition irritants))))

    (define (r6rs-raise-continuable object)
      (if (and (warning? object) (not (serious-condition? object)))
          (warn object)
          (raise-continuable object)))

    ;; If every handler declines, the warning is printed and the program goes on.
    (define (warn warning)
      (define (last-handler object)
        (unless (eq? object warning) (raise object))
        (display-condition warning (current-error-port))
        (newline (current-error-port)))
      (let ((handlers (current-handlers)))
        (cond ((null? handlers) (last-handler warning))
              (else (set-handlers! (append handlers (list last-handler)))
                    (let-values ((results (raise-continuable warning)))
                      (set-handlers! handlers)
                      (apply values results))))))))
