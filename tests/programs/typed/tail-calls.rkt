;; Too large for collector stress. As frames, these calls would overflow the stack.
(define (ping [n : Integer]) : Integer (if (eq? n 0) 1 (pong (- n 1))))
(define (pong [n : Integer]) : Integer (if (eq? n 0) 2 (ping (- n 1))))
(ping 150000001)
