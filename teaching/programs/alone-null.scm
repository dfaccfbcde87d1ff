;; => 2
(let ([a 0] [b '()]) (if (null? a) 1 (if (null? b) 2 3)))
