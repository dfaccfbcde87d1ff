;;; Conversions between short lists, vectors and strings.
(import (scheme base) (scheme read) (scheme write))

(define (step i)
  (let* ((v (list->vector (list i 2 3 4)))
         (s (list->string (reverse (string->list "stressed")))))
    (+ (length (vector->list v)) (char->integer (string-ref s (modulo i 8))))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
