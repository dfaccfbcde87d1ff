;; => 4
(let ([f (lambda (x) (if ((lambda () #t)) ((lambda (y) y) x) 0))])
  (f 4))
