;;; Classes and cases of characters, `string-map` and `string-upcase`.
(import (scheme base) (scheme read) (scheme write) (scheme char))

(define text "The 3 quick Foxes, jumping over 12 dogs.")
(define (step i)
  (let ((n 0))
    (string-for-each (lambda (c)
                       (cond ((char-alphabetic? c) (set! n (+ n (char->integer (char-upcase c)))))
                             ((char-numeric? c) (set! n (+ n (digit-value c))))
                             ((memv c '(#\, #\.)) (set! n (+ n 1)))))
                     text)
    (+ n (string-length (string-upcase "Hello")) (string-length (string-downcase "World"))
       (string-length (string-map char-downcase "ABC")))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
