;; => (1 . 1)
(let ([n 0]) (let ([r (or (begin (set! n (+ n 1)) n) 5)]) (cons r n)))
