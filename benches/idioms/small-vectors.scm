;;; `vector-map` and `vector-for-each` on vectors of three.
(import (scheme base) (scheme read) (scheme write))

(define (add u v) (vector-map + u v))
(define (scale k v) (vector-map (lambda (x) (* k x)) v))
(define (sum v) (let ((total 0)) (vector-for-each (lambda (x) (set! total (+ total x))) v) total))
(define (step i) (sum (add (scale 3 (vector i 1 2)) (scale i (vector 4 5 6)))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
