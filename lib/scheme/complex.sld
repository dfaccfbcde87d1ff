;;; Complex numbers.

(define-library (scheme complex)
  (import (schist core))
  (export angle imag-part magnitude make-polar make-rectangular real-part))
