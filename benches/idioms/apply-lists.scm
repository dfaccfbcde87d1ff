;;; `apply` of `append`, `map`, `string-append` and `vector` to short lists.
(import (scheme base) (scheme read) (scheme write))

(define rows '((1 2 3) (4 5 6) (7 8 9)))
(define words '("one" " " "two" " " "three"))
(define (step i)
  (+ (length (apply append rows))
     (length (apply map list rows))
     (vector-length (apply vector (car rows)))
     (string-length (apply string-append words))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
