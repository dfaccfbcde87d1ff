(define (second items)
  (car (cdr items)))

(display "before")
(second '(1))
