;; => 2
(let ([x 1]) (set! x 2) x)
