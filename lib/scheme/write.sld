;;; Writing data.

(define-library (scheme write)
  (import (schist core))
  (export display write write-shared write-simple))
