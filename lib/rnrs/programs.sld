;;; R6RS's command line and exit.

(define-library (rnrs programs)
  (import (scheme process-context))
  (export command-line exit))
