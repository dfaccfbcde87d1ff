;; A copy of a higher-order procedure is right only for the procedures that it was made for.
(import (scheme base) (scheme write) (scheme case-lambda))

(define (show value) (write value) (newline))

(define (alternate f g n x) (if (= n 0) x (f (alternate g f (- n 1) x))))
(show (alternate (lambda (x) (* x 2)) (lambda (x) (+ x 1)) 5 0))

;; Each call has a lambda with the same code and another `n`.
(define (nest f n) (if (= n 0) (list (f)) (cons (f) (nest (lambda () n) (- n 1)))))
(show (nest (lambda () 'first) 3))

;; The procedure keeps its identity when it is stored as well as called.
(define (collect f n) (if (= n 0) '() (cons (if (f n) f n) (collect f (- n 1)))))
(define (big? n) (> n 2))
(show (map (lambda (item) (or (eq? item big?) item)) (collect big? 4)))

(define counting (case-lambda ((a) 'one) ((a b) 'two) ((a . rest) 'many)))
(define (each-way f n) (if (= n 0) '() (cons (list (f 1) (f 1 2) (f 1 2 3)) (each-way f (- n 1)))))
(show (each-way counting 2))
(show (guard (condition (#t 'refused)) (each-way (lambda (a) a) 1)))

;; An assigned variable is read when the call is made.
(define step -)
(define (repeat f n x) (if (= n 0) x (begin (set! step +) (f (repeat f (- n 1) x)))))
(show (repeat step 3 5))
