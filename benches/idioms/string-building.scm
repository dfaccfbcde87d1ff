;;; `string-append`, `substring`, `string` and `make-string` on short strings.
(import (scheme base) (scheme read) (scheme write))

(define (pad s width) (string-append (make-string (- width (string-length s)) #\space) s))
(define (step i)
  (let* ((word (substring "abcdefghijkl" (modulo i 5) (+ 6 (modulo i 6))))
         (line (string-append (pad word 12) (string #\:) (string-copy word) (string #\a #\b))))
    (string-length line)))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
