;; => (1 . 1)
(letrec ([walk (lambda (n p) (if (= n 0) p (walk (- n 1) (cons n (car '(1 2 3))))))])
  (walk 500 '()))
