;; => (1 . 3)
(if (letrec ([a (lambda () #t)]) (a))
    (cons
      (letrec ([b (lambda () 1)]) (b))
      (let ([x (letrec ([c (lambda () 3)]) (c))]) x))
    (letrec ([d (lambda () 4)]) (d)))
