;;; Shifts and masks, as in a random number generator.
(import (scheme base) (scheme read) (scheme write) (rnrs arithmetic bitwise))

(define (mix x count) (bitwise-and (bitwise-xor x (bitwise-arithmetic-shift x count)) #xffffffff))
(define (step i)
  (let ((x (mix (mix (mix (+ i 1) 13) -17) 5)))
    (+ (bitwise-bit-count x) (bitwise-arithmetic-shift-right x (modulo i 9))
       (bitwise-arithmetic-shift-left 1 (modulo i 20)))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
