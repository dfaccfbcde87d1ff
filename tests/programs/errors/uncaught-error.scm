(import (scheme base) (scheme write))

(define (check depth)
  (if (= depth 0)
      (error "no such account:" 'savings "J. Doe" '(1 2))
      (list depth (check (- depth 1)))))

(display "before")
(write (check 50))
