;; => (-7 . 7)
(let ([a 3] [b 10]) (cons (- a b) (- b a)))
