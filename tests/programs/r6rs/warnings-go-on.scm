(import (chezscheme))

(define (careful message)
  (raise-continuable (condition (make-warning) (make-message-condition message))))

(define port (open-output-string))
(parameterize ((current-error-port port))
  (careful "first")
  (guard (e ((error? e) (display "never")))
    (careful "second")))
(display (get-output-string port))
(write (with-exception-handler condition-message (lambda () (careful "third"))))
(write (list (port-closed? port) (begin (close-port port) (port-closed? port))))
(newline)
