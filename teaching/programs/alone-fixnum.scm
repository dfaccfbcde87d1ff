;; => 2
(let ([a 6] [b '()]) (if (fixnum? b) 1 (if (fixnum? a) 2 3)))
