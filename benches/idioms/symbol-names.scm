;;; `symbol->string`, to look at and to compare names.
(import (scheme base) (scheme read) (scheme write))

(define symbols '(?x lambda *rest define ?value quote call-with-values car))
(define (variable? symbol) (char=? (string-ref (symbol->string symbol) 0) #\?))
(define (step i)
  (do ((rest symbols (cdr rest))
       (n 0 (if (or (variable? (car rest)) (string<? (symbol->string (car rest)) "d")) (+ n 1) n)))
      ((null? rest) n)))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
