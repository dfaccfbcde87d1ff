;; => 9
((lambda (a) ((lambda (b) (+ a b)) ((lambda (c) (* c 2)) a))) 3)
