(define-library (rnrs r5rs)
  (import (scheme r5rs))
  (export exact->inexact inexact->exact quotient remainder modulo delay force
          null-environment scheme-report-environment))
