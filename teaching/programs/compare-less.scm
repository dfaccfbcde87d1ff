;; => (#t #f #f . #t)
(let ([f (lambda (a b) (< a b))])
  (cons (f 1 2) (cons (f 2 2) (cons (f 3 2) (f -1 1)))))
