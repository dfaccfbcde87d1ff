;; read takes each datum from standard input and leaves the rest.
(import (scheme base) (scheme write) (scheme read))

(do ((datum (read) (read)))
    ((eof-object? datum))
  (write datum)
  (when (eq? datum 'raw)
    (write (read-line)))
  (newline))
