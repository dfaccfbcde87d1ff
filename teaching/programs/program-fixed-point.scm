;; => 120
(((lambda (f)
    ((lambda (x) (f (lambda (v) ((x x) v))))
      (lambda (x) (f (lambda (v) ((x x) v))))))
   (lambda (self) (lambda (n) (if (= n 0) 1 (* n (self (- n 1)))))))
  5)
