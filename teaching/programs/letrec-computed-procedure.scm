;; => 6
(letrec ([f (let ([one 1])
              (lambda (n) (if (= n 0) one (* n (f (- n one))))))])
  (f 3))
