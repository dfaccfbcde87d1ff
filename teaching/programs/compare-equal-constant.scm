;; => ((#f . #f) (#t . #t) #f . #f)
(let ([f (lambda (x) (cons (= x 5) (= 5 x)))])
  (cons (f 4) (cons (f 5) (f 6))))
