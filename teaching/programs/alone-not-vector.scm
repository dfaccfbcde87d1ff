;; => 2
(let ([a 3]) (if (vector? a) 1 2))
