;;; Streams made of `delay` and `force`.
(import (scheme base) (scheme read) (scheme write) (scheme lazy))

(define (from n) (cons n (delay (from (+ n 1)))))
(define (stream-map f s) (cons (f (car s)) (delay (stream-map f (force (cdr s))))))
(define (stream-ref s k) (if (= k 0) (car s) (stream-ref (force (cdr s)) (- k 1))))
(define (step i) (stream-ref (stream-map (lambda (x) (* 2 x)) (from i)) 100))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
