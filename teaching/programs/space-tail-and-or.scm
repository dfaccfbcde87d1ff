;; => #t
(letrec ([down (lambda (n) (or (= n 0) (and (> n 0) #t (down (- n 1)))))])
  (down 100))
