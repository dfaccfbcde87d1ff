;; => (5 . 1)
(let ([n 0] [f (lambda (x) x)])
  (let ([r ((begin (set! n (+ n 1)) f) 5)]) (cons r n)))
