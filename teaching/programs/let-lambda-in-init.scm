;; => 1
(let ([x (let ([f (lambda () 1)]) (f))]) x)
