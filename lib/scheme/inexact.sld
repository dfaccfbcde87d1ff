;;; Transcendental functions.

(define-library (scheme inexact)
  (import (schist core))
  (export acos asin atan cos exp finite? infinite? log nan? sin sqrt tan))
