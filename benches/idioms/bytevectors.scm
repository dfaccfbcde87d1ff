;;; Short bytevectors, and UTF-8.
(import (scheme base) (scheme read) (scheme write))

(define (step i)
  (let ((bytes (make-bytevector 8 65)) (more (bytevector 1 2 (modulo i 256))))
    (bytevector-u8-set! bytes 3 (+ 65 (modulo i 26)))
    (+ (bytevector-u8-ref (bytevector-copy bytes) 3) (bytevector-u8-ref more 2)
       (bytevector-length (string->utf8 (utf8->string bytes))))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
