;; => 3
(let ([p (cons 1 2)]) (set-cdr! p 3) (cdr p))
