;;; R6RS's exceptions, which are R7RS's.

(define-library (rnrs exceptions)
  (import (scheme base))
  (export with-exception-handler guard raise raise-continuable else =>))
