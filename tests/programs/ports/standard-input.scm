;; Characters and lines from standard input, whatever ends the lines.
(import (scheme base) (scheme write))

(define (show . items)
  (write items)
  (newline))

(let* ((peeked (peek-char))
       (first (read-char))
       (three (read-string 3)))
  (show peeked first three))

(do ((line (read-line) (read-line)))
    ((eof-object? line))
  (show line))

(show (map eof-object? (list (peek-char) (read-char) (read-string 1))) (read-string 0))
