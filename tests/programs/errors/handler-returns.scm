(import (scheme base) (scheme write))

(with-exception-handler
  (lambda (e) (display "handled"))
  (lambda () (write (raise 'oops))))
