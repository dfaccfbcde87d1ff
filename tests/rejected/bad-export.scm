(define-library (shapes)
  (export aera)
  (import (scheme base))
  (begin (define (area r) (* r r))))

(import (shapes))
