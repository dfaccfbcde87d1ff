;; => 15
(let ([sum (lambda (n)
             (letrec ([go (lambda (i s) (if (> i n) s (go (+ i 1) (+ s i))))])
               (go 1 0)))])
  (sum 5))
