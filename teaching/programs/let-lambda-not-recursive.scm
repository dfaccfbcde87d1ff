;; => 3
(let ([f (lambda (x) (+ x 1))])
  (let ([f (lambda (x) (f (f x)))]) (f 1)))
