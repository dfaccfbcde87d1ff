;;; `guard`, `raise` and `error`, of which one call in four fails.
(import (scheme base) (scheme read) (scheme write))

(define (risky i)
  (case (modulo i 8) ((0) (raise 'odd-one)) ((4) (error "bad number" i)) (else i)))
(define (step i)
  (guard (e ((symbol? e) 1) ((error-object? e) (length (error-object-irritants e))))
    (risky i)))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
