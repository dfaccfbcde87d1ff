;; => (5 . 1)
(let ([n 0])
  (let ([make (lambda () (set! n (+ n 1)) (lambda (x) x))])
    (let ([r ((make) 5)]) (cons r n))))
