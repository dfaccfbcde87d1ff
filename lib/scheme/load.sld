(define-library (scheme load)
  (import (schist eval))
  (export load))
