;;; Chez Scheme's other name for its own library.

(define-library (scheme)
  (export (import (chezscheme))))
