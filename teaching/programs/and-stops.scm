;; => 0
(let ([n 0]) (and #f (set! n 1)) n)
