;; A collection between making multiple values and receiving them leaves them alone.
(import (scheme base) (scheme write))

(define (made n x) (if (> n 0) (made (- n 1) (* x 2.0)) (values (list n) x (list x))))
(define (stored item n x) (if (> n 0) (stored item (- n 1) (* x 2.0)) (values item x item)))
(define (many) (values (list 1) 2 3 4 (list 5)))
(define (show . all) (write all) (newline))

(for-each (lambda (n)
            (call-with-values (lambda () (made n 1.5)) show)
            (let-values (((a x b) (stored (list n) n 1.5))) (show a (* x 2.0) b))
            (call-with-values (lambda () (stored (list n) n 1.5)) show))
          '(1 2))
(call-with-values many show)
(call-with-values (lambda () (guard (e (#f 0)) (values (list 1) (list 2)))) show)
(call-with-values (lambda () (dynamic-wind list many (lambda () (made 1 1.0)))) show)
(call-with-values (lambda () (call/cc (lambda (k) (k (list 1) (list 2))))) show)
(let ((n 1))
  (let-values ((all (values (list 1) (list 2)))) (show n all)))
