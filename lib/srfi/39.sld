;;; SRFI 39: parameters, which R7RS took in.

(define-library (srfi 39)
  (import (scheme base))
  (export make-parameter parameterize))
