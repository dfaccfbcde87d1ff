;;; Clocks.

(define-library (scheme time)
  (import (schist core))
  (export current-jiffy current-second jiffies-per-second))
