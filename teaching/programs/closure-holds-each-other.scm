;; => (#t . #t)
(letrec ([f (lambda () g)] [g (lambda () f)])
  (cons (eq? (f) g) (eq? (g) f)))
