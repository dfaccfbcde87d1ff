(define adder
  (lambda (x)
    (lambda (y) (+ x y))))

((adder 5) 6)
