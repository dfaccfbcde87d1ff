;;; R6RS's exceptions, which are R7RS's.

(define-library (rnrs exceptions)
  (import (scheme base) (only (schist conditions) r6rs-raise-continuable))
  (export with-exception-handler guard raise (rename r6rs-raise-continuable raise-continuable)
          else =>))
