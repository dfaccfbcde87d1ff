;; => (2 . 9)
(let ([f (lambda (x) (- x 1))] [g (lambda (x) (* x x))])
  (let ([h (lambda (b) ((if b f g) 3))]) (cons (h #t) (h #f))))
