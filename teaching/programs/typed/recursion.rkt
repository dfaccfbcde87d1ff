;; => 42
(define (down [n : Integer]) : Integer (if (eq? n 0) 42 (down (- n 1))))
(down 100)
