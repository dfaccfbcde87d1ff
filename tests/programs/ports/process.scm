;; The clocks, the environment, and an exit that runs no handler but keeps the output.
(import (scheme base) (scheme write) (scheme time) (scheme process-context))

(define (show . items)
  (write items)
  (newline))

(let* ((before (current-jiffy))
       (after (current-jiffy)))
  (show (<= before after) (exact-integer? (jiffies-per-second)) (> (current-second) 1e9)))

(show (map string? (command-line))
      (get-environment-variable "no such variable")
      (equal? (get-environment-variable "PATH") (cdr (assoc "PATH" (get-environment-variables)))))

(dynamic-wind
  (lambda () (show 'in))
  (lambda () (emergency-exit #t))
  (lambda () (show 'out)))
