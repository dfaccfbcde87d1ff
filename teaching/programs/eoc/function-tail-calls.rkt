;; Two functions loop by tail calls.
;; => 42
(define (even [n : Integer]) : Boolean (if (eq? n 0) #t (odd (- n 1))))
(define (odd [n : Integer]) : Boolean (if (eq? n 0) #f (even (- n 1))))
(if (even 300) 42 0)
