;;; The calls of g are known, so it needs no closure. h escapes, and does.

(let ([n 0])
  (letrec ([f (lambda (x) (g x) h)]
           [g (lambda (y) (h y))]
           [h (lambda (z) (display n) (newline))])
    ((f (void)) (void))))
