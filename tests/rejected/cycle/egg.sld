(define-library (cycle egg)
  (import (cycle hen)))
