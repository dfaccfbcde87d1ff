;; => (2 . 1)
(let ([a 1]) (let ([b a]) (set! a 2) (cons a b)))
