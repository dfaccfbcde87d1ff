;; The message names what was called, and not the primitive that failed inside it.
(define (parity n) (if (even? n) 'even 'odd))
(map parity '(1 a))
