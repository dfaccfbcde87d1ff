;; => 5
(let ([a 1] [b 2]) (if (>= a b) (if (>= a a) 3 4) (if (>= a a) (if (>= b a) 5 6) 7)))
