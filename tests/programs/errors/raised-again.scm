;; The report has the calls that were in progress at the first raise.
(import (scheme base) (scheme write))

(define (inner x) (+ 1 (car x)))
(define (middle x) (+ 1 (inner x)))
(define (outer x) (+ 1 (guard (e ((string? e) 0)) (+ 1 (middle x)))))

(write (guard (e (#t (raise e)))
         (+ 1 (outer (read-char (open-input-string "a"))))))
