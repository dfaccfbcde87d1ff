;;; The current ports, and `call-with-port`.
;;; Files are opened by `(schist files)`, and everything else is a service, in common/values/services/.

(define-library (schist ports)
  (import (schist core) (schist control))
  (export current-input-port current-output-port current-error-port call-with-port)
  (begin

    ;; These parameters keep their values in the runtime, where services find their default port.
    (define-syntax define-port-parameter
      (syntax-rules ()
        ((_ name exchange suitable? phrase)
         (define name
           (parameter-with (port)
             (exchange)
             (if (suitable? port) port (raise-expected 'name phrase port))
             (exchange port))))))

    (define-port-parameter current-input-port %current-input-port input-port? "an input port")
    (define-port-parameter current-output-port %current-output-port output-port? "an output port")
    (define-port-parameter current-error-port %current-error-port output-port? "an output port")

    ;; An escape leaves the port open, since a continuation may come back to it.
    (define (call-with-port port proc)
      (unless (port? port) (raise-expected 'call-with-port "a port" port))
      (call-with-values
        (lambda () (proc port))
        (lambda results
          (close-port port)
          (apply values results))))))
