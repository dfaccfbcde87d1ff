;; => 2
(let ([a 6] [b #f]) (if (boolean? a) 1 (if (boolean? b) 2 3)))
