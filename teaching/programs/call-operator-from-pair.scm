;; => 3
(let ([p (cons (lambda (x) (+ x 1)) '())]) ((car p) 2))
