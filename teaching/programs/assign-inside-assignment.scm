;; => (2 . 3)
(let ([a 0] [b 0]) (set! a (begin (set! b 3) 2)) (cons a b))
