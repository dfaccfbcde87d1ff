;;; `equal?` has a library to itself because `member` and `assoc` need it, and most other
;;; libraries need the list procedures.

(define-library (schist equality)
  (import (schist core))
  (export equal?)
  (begin

    ;; The commonest keys are equal only to themselves, and need no call of the service.
    (define (equal? a b)
      (or (eq? a b)
          (and (not (fixnum? a))
               (not (symbol? a))
               (%equal? a b))))))
