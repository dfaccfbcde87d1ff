;; => 9
(let ([a 3]) (let ([f (lambda () (* a a))]) (f)))
