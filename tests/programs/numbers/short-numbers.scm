;; The edges of the paths for numbers that fit in a word.
(import (scheme base) (scheme write) (only (srfi 151) arithmetic-shift bit-count)
        (only (rnrs) bitwise-arithmetic-shift-left bitwise-arithmetic-shift-right))

(define (show . items) (write items) (newline))
(define-syntax failure
  (syntax-rules ()
    ((_ expression) (show (guard (e (#t (error-object-message e))) expression)))))

(for-each (lambda (a b) (show (+ a b) (- a b) (* a b) (/ a b) (< a b) (<= b a)))
          '(1/6 1/2 0 6 -2147483648/2147483647 2147483648/3 -2147483648)
          '(1/3 1/2 -2/3 -4 -2147483648/2147483645 1/2147483648 -1/2147483647))
(show (numerator -6/4) (denominator -6/4) (numerator 5) (denominator 0.5))
(show (gcd 0 0) (gcd 0 -5) (gcd 48 -180) (gcd 7 7) (gcd -1152921504606846976 0) (lcm 4 6))
(for-each (lambda (k) (call-with-values (lambda () (exact-integer-sqrt k)) show))
          '(0 4503599627370495 4503599627370496 4503599761588224))
(show (expt 0 0) (expt -2 3) (expt 2 60) (expt -2 63) (expt 2 63) (expt 2 64) (expt 2 -2))
(show (number->string 0) (number->string -1152921504606846976 2) (number->string 1295 36))
(apply show (map string->number '("" "007" "999999999999999999" "9999999999999999999" "1e2" "1x")))
(show (string->number "11" 2) (bit-count -4) (bit-count 1152921504606846975))

(for-each (lambda (i)
            (apply show (map (lambda (count) (arithmetic-shift i count)) '(-60 -59 -1 0 1 59 60))))
          '(1 -3 1152921504606846975 1152921504606846976))
(show (bitwise-arithmetic-shift-left 3 59) (bitwise-arithmetic-shift-right -9 2))

(failure (/ 1/2 0))
(failure (expt 'a 'b))
(failure (number->string 'a 1))
(failure (arithmetic-shift 1.0 1))
(failure (bitwise-arithmetic-shift-right 1 -1))
