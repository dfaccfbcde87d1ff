;; => (3 . 4)
(let ([p (cons 1 2)]) (set-car! p 3) (set-cdr! p 4) p)
