;; => 1
(let ([n 0]) (letrec ([unused (set! n 1)]) n))
