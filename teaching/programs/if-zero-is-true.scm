;; => (1 3 . 6)
(let ([f (lambda (x a b) (if x a b))])
  (cons (f 0 1 2) (cons (f '() 3 4) (f #f 5 6))))
