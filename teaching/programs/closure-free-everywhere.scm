;; => 9
(let ([a #t] [b 2] [c 3] [d (cons 0 0)] [e 4])
  (let ([f (lambda ()
             (set-car! d e)
             (let ([x b]) (if a (+ x (+ c (car d))) c)))])
    (f)))
