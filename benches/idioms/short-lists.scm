;;; `append`, `reverse`, `list-tail`, `list-ref` and `list-copy` on short lists.
(import (scheme base) (scheme read) (scheme write))

(define base '(1 2 3 4 5 6))
(define (step i)
  (let ((all (append base (list i i) (reverse base))))
    (+ (list-ref all (modulo i 14)) (length (list-tail all 5)) (car (list-copy base))
       (if (list? all) 1 0))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
