;; => 7
(let ([a 1] [f (lambda (x) (* x 2))] [b 3] [g (lambda () 0)])
  (+ (+ a (f b)) (g)))
