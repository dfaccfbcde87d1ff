;;; Procedures that choose by their number of arguments.

(define-library (scheme case-lambda)
  (import (schist core))
  (export case-lambda))
