;; String and bytevector ports grow, and do not share their contents.
(import (scheme base) (scheme write))

(define (show . items)
  (write items)
  (newline))

(let ((port (open-output-string)))
  (write-string "a λ b" port 2)
  (show (get-output-string port))
  (do ((i 0 (+ i 1))) ((= i 100000))
    (write-char #\→ port)
    (display i port))
  (let ((text (get-output-string port)))
    (show (string-length text) (substring text 0 9) (string-copy text (- (string-length text) 6)))))

(let* ((text (string #\a #\b))
       (port (open-input-string text)))
  (string-set! text 0 #\z)
  (show (read-string 5 port)))

(let ((port (open-output-bytevector)))
  (write-u8 200 port)
  (write-bytevector #u8(1 2 3 4 5) port 1)
  (let* ((port (open-input-bytevector (get-output-bytevector port)))
         (target (make-bytevector 4 0))
         (peeked (peek-u8 port))
         (two (read-bytevector 2 port))
         (count (read-bytevector! target port)))
    (show peeked two count target (eof-object? (read-u8 port)))))

(let ((port (open-output-string)))
  (parameterize ((current-output-port port))
    (display "captured"))
  (show (get-output-string port)))

(parameterize ((current-input-port (open-input-string "line")))
  (show (read-line)))

(let ((port (open-input-string "")))
  (call-with-values (lambda () (call-with-port port (lambda (port) (values 1 2)))) show)
  (show (input-port-open? port)))
