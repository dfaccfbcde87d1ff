;; => (5 . 1)
(let ([a 0]) (let ([b (begin (set! a 5) 1)]) (cons a b)))
