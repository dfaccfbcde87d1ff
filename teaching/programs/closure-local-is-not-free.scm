;; => 3
(let ([f (lambda (x)
           (let ([y 1]) (letrec ([g (lambda () (+ x y))]) (g))))])
  (f 2))
