;; => 3628800
(letrec ([factorial (lambda (n)
                      (if (= n 0) 1 (* n (factorial (- n 1)))))])
  (factorial 10))
