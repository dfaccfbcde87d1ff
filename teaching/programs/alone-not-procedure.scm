;; => 2
(let ([a 2]) (if (procedure? a) 1 2))
