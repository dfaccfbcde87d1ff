(define-library (cycle hen)
  (import (cycle egg)))
