;; Single bytes, across the ends of buffers and on the wrong ports.
(import (scheme base) (scheme write))

(define-syntax show
  (syntax-rules ()
    ((_ expression) (begin (write (guard (e (#t 'refused)) expression)) (newline)))))

(define out (open-output-bytevector))
(do ((i 0 (+ i 1))) ((= i 1000)) (write-u8 (modulo i 256) out))
(define in (open-input-bytevector (get-output-bytevector out)))
(show (do ((i 0 (+ i 1))) ((not (eqv? (read-u8 in) (modulo i 256))) i)))
(show (eof-object? (read-u8 in)))

(show (write-u8 256 out))
(show (write-u8 -1 out))
(show (write-u8 #\a out))
(show (write-u8 1 in))
(show (read-u8 out))
(show (write-u8 1 (open-output-string)))
(show (read-u8 (open-input-string "a")))
(show (begin (close-port out) (write-u8 1 out)))
(show (let ((port (open-input-bytevector (bytevector 1 2)))) (close-port port) (read-u8 port)))
