(import (scheme base) (scheme write))

(define (local)
  (include-ci "shop/parts/loud.scm")
  (describe))

(cond-expand
  (schist (define compiler 'schist))
  (else (define compiler 'another)))

(write (list (local) compiler))
(newline)
