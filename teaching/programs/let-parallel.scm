;; => (2 . 1)
(let ([x 1] [y 2]) (let ([x y] [y x]) (cons x y)))
