(let ([x (car (list 1))] [n 0])
  (let ([f (lambda (y) (set! n (+ n y)) (cons x y))])
    (let ([p (f 2)])
      (+ (car p) (cdr (f 3)) n))))
