;; Run with SCHIST_STACK_LIMIT=1M
(define (forever n) (+ 1 (forever n)))

(display "before")
(forever 0)
