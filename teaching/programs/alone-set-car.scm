;; => 3
(let ([p (cons 1 2)]) (set-car! p 3) (car p))
