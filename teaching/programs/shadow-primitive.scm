;; => (6 . 5)
(cons (let ([+ (lambda (a b) (* a b))]) (+ 2 3)) (+ 2 3))
