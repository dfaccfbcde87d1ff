;; Files much longer than a buffer, with characters and tokens that straddle its end.
(import (scheme base) (scheme write) (scheme file) (scheme read))

(define (show . items)
  (write items)
  (newline))

(define name "schist-test-files.tmp")
(define long-line (make-string 100000 #\→))

(with-output-to-file name
  (lambda ()
    (write-string long-line)
    (newline)
    (write long-line)
    (write (make-list 20000 'element))))

(with-input-from-file name
  (lambda ()
    (let* ((line (read-line))
           (text (read))
           (elements (read)))
      (show (string=? line text long-line)
            (equal? elements (make-list 20000 'element))
            (eof-object? (read))))))

(call-with-input-file name
  (lambda (port)
    (do ((count 0 (+ count 1)))
        ((not (char=? (read-char port) #\→)) (show count)))))

(call-with-port (open-binary-input-file name)
  (lambda (port)
    (show (bytevector-length (read-bytevector 1000000 port)))))

(delete-file name)
(call-with-port (open-binary-output-file name)
  (lambda (port)
    (write-bytevector #u8(206 187) port)
    (flush-output-port port)
    (show (call-with-input-file name read-char))))

(show (file-exists? name))
(delete-file name)
(show (file-exists? name))
