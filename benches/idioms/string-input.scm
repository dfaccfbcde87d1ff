;;; `read-line`, `read-char` and `read` from string ports.
(import (scheme base) (scheme read) (scheme write))

(define text "first line\nsecond, longer line\nthird\n(a b 12) rest of it")
(define (step i)
  (let* ((port (open-input-string text))
         (a (read-line port))
         (b (read-line port))
         (c (read-line port))
         (datum (read port)))
    (do ((n (+ (string-length a) (string-length b) (string-length c) (length datum)) (+ n 1)))
        ((eof-object? (read-char port)) n))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
