;;; Takeuchi's function: calls whose operands are calls.

(import (scheme base) (scheme read) (scheme write))

(define (tak x y z)
  (if (< y x)
      (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y))
      z))

(let ((size (read)))
  (write (tak (* 3 size) (* 2 size) size))
  (newline))
