;; => 1
(if (let ([x 3]) (begin (void) (< x 4))) 1 2)
