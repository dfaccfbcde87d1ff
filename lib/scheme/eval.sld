(define-library (scheme eval)
  (import (schist eval))
  (export environment eval))
