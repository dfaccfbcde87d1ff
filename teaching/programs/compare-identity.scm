;; => (#t #f . #t)
(let ([a (cons 1 2)] [b (cons 1 2)])
  (cons (eq? a a) (cons (eq? a b) (eq? '() '()))))
