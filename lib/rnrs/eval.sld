(define-library (rnrs eval)
  (import (schist eval))
  (export eval environment))
