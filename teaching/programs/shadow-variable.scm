;; => (3 . 1)
(let ([x 1]) (cons ((lambda (x) (let ([x (+ x 1)]) x)) 2) x))
