;;; Reading data.

(define-library (scheme read)
  (import (schist core))
  (export read))
