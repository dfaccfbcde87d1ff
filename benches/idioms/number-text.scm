;;; `number->string` and `string->number`.
(import (scheme base) (scheme read) (scheme write))

(define (step i)
  (+ (string->number (number->string i)) (string-length (number->string i 2))
     (if (= (modulo i 16) 0) (string-length (number->string (/ (+ i 1) 8.0))) 0)))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
