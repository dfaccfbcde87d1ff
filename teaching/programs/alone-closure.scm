;; => 1
(let ([a 1]) ((lambda (f) (f)) (lambda () a)))
