;; => (41 . 52)
(let ([adder (lambda (x) (lambda (y) (+ x y)))])
  (let ([a (adder 40)] [b (adder 50)]) (cons (a 1) (b 2))))
