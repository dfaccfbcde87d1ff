;;; The names of `eval` and `load`, which a script has unless it defines them itself.

(define-library (schist script-eval)
  (import (schist eval))
  (export eval load environment environment? interaction-environment scheme-report-environment
          null-environment user-initial-environment
          (rename user-initial-environment system-global-environment)))
