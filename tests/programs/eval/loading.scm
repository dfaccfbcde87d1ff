;; A `load` at top level is compiled in, and behaves as it would at run time.
(load "parts/shapes.scm")
(display (list (area 3) (unless-zero 0 (car '()))))
(define (twice n) (* n n))
(display (area 3))
(load "parts/numbers")
(display (area 3))

;; A script's own definition of an everyday name holds even before it.
(define (total items) (fold items 0))
(define (fold items sum) (if (null? items) sum (fold (cdr items) (+ sum (car items)))))
(define ((adder n) m) (+ n m))
(define (never-used) (no-such-procedure))
(display (list (total '(1 2 3)) ((adder 1) 2) (inc 1)))
