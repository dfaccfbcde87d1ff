;;; f.2 has one free variable, so its closure holds its code and x.1.

(let ([x.1 (quote 10)])
  (letrec ([f.2 (lambda (y.3) (+ y.3 x.1))])
    (f.2 (quote 1))))
