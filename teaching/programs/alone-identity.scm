;; => 2
(let ([a 3]) (if (eq? a 3) (if (eq? a 4) 1 2) 3))
