(define-library (scheme repl)
  (import (schist eval))
  (export interaction-environment))
