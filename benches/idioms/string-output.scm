;;; Short texts written to string ports.
(import (scheme base) (scheme read) (scheme write))

(define (step i)
  (let ((port (open-output-string)))
    (write-string "item " port)
    (write i port)
    (write-char #\space port)
    (display 'costs port)
    (display " " port)
    (write (list 1 "two" 'three) port)
    (newline port)
    (string-length (get-output-string port))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
