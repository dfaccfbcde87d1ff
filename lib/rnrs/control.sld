(define-library (rnrs control)
  (import (scheme base) (scheme case-lambda))
  (export when unless do case-lambda))
