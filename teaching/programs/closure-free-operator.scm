;; => 8
(let ([twice (lambda (f) (lambda (x) (f (f x))))])
  ((twice (lambda (x) (* x 2))) 2))
