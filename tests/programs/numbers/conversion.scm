;; Numbers become text and come back, in any radix.
(import (scheme base) (scheme write))

(define (show . results)
  (write results)
  (newline))

(show (number->string 255 16) (number->string -10/3 2) (number->string (expt 8 25) 8))
(show (string->number "ff" 16) (string->number "#b101" 16) (string->number "1e2" 16) (string->number "1e2"))
(show (string->number "#e1.25") (string->number "#i3/4") (string->number "-.5e1") (string->number "6/4"))
(show (string->number "") (string->number "-") (string->number "12a") (string->number "1/0"))
(show 100.0 0.001 123456.789 -0.0 1.25e25 #x-1A #e1e3)

(define (survives? z)
  (map (lambda (radix) (eqv? z (string->number (number->string z radix) radix)))
       '(2 8 10 16)))

(apply show (map survives? (list 0.1 -2.5e300 +inf.0 (expt 7 50) -22/7)))
