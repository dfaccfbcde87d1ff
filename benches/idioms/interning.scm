;;; `string->symbol` of names that are put together.
(import (scheme base) (scheme read) (scheme write))

(define fields '#(x y width height colour))
(define (join a b) (string->symbol (string-append (symbol->string a) "-" (symbol->string b))))
(define (step i)
  (+ (if (eq? (join 'box (vector-ref fields (modulo i 5))) 'box-width) 1 0)
     (if (eq? (string->symbol "height") 'height) 1 0)))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
