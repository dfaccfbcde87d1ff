;; => (#f . #t)
(letrec ([even (lambda (n) (if (= n 0) #t (odd (- n 1))))]
         [odd (lambda (n) (if (= n 0) #f (even (- n 1))))])
  (cons (even 7) (odd 7)))
