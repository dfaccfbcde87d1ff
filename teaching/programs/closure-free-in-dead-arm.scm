;; => 1
(let ([a 1] [b 2]) (let ([f (lambda () (if #t a b))]) (f)))
