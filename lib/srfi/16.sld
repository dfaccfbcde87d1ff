;;; SRFI 16: procedures of variable arity, which R7RS took in.

(define-library (srfi 16)
  (import (scheme case-lambda))
  (export case-lambda))
