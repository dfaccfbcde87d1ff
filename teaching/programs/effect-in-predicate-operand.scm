;; => 7
(let ([n 0]) (pair? (set! n 7)) n)
