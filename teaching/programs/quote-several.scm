;; => ((1) #(2) 3 4)
(let ([f (lambda (x) (if x '(1) '#(2)))])
  (cons (f #t) (cons (f #f) '(3 4))))
