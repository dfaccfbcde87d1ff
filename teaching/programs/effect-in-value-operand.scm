;; => 7
(let ([n 0]) (cons (set! n 7) 1) n)
