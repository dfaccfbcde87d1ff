;;; The inner lambda finds x in an environment that is made for it.

(define adder
  (lambda (x)
    (lambda (y) (+ x y))))

((adder 5) 6)
