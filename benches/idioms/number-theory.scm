;;; `gcd`, `lcm`, `expt` and `exact-integer-sqrt` on small integers.
(import (scheme base) (scheme read) (scheme write))

(define (step i)
  (let-values (((root rest) (exact-integer-sqrt i)))
    (+ (gcd i 360) (lcm (modulo i 12) 18) (expt (modulo i 10) 3) (expt 2 (modulo i 20)) root
       (abs (- rest 5)))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
