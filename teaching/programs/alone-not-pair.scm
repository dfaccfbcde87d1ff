;; => 2
(let ([a 1]) (if (pair? a) 1 2))
