;;; Copying, filling and making short vectors.
(import (scheme base) (scheme read) (scheme write))

(define board (make-vector 9 0))
(define (step i)
  (let ((next (vector-copy board)) (row (make-vector 4 i)))
    (vector-set! next (modulo i 9) i)
    (vector-fill! row 1)
    (+ (vector-ref next 3) (vector-ref row 2) (vector-length (vector-copy next 2 5)))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
