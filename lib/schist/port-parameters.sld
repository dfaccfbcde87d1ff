;;; The current ports as programs see them. Those of `(schist ports)` trust their caller.

(define-library (schist port-parameters)
  (import (schist core) (schist control) (prefix (schist ports) trusting:))
  (export current-input-port current-output-port current-error-port)
  (begin
    (define-syntax port-parameter
      (syntax-rules ()
        ((_ trusting)
         (parameter-with (port) (trusting) (trusting 'convert port) (trusting 'swap port)))))

    (define current-input-port (port-parameter trusting:current-input-port))
    (define current-output-port (port-parameter trusting:current-output-port))
    (define current-error-port (port-parameter trusting:current-error-port))))
