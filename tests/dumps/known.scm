(let ([n 0])
  (letrec ([f (lambda (x) (g x) h)]
           [g (lambda (y) (h y))]
           [h (lambda (z) (display n) (newline))])
    ((f (void)) (void))))
