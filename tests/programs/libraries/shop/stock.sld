(define-library (shop stock)
  (import (except (scheme base) length) (shop counter))
  (include-library-declarations "stock-exports.scm")
  (include "parts/items.scm")
  (include-ci "parts/loud.scm")
  (cond-expand
    ((library (srfi 1))
     (import (only (srfi 1) fold))
     (begin (define (total numbers) (fold + 0 numbers))))
    (else (import (no such library))))
  (begin
    (define (length items) 'the-shops-own)))
