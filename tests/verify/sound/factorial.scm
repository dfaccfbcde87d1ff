;; The outermost frame is that of a procedure that recurs by jumping.
(define (f n) (if (= n 0) 1 (* n (f (- n 1)))))
(f 10)
