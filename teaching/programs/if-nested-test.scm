;; => (2 . 3)
(let ([f (lambda (a b) (if (if a (not b) b) 3 2))])
  (cons (f #t #t) (f #f #t)))
