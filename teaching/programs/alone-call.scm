;; => 1
((lambda (f) (f 1)) (lambda (x) x))
