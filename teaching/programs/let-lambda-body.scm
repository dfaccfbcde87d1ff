;; => 1
((let ([x 1]) (lambda () x)))
