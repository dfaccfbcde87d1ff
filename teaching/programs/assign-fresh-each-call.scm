;; => (2 . 11)
(let ([counter (lambda (n) (lambda () (set! n (+ n 1)) n))])
  (let ([a (counter 0)] [b (counter 10)]) (a) (cons (a) (b))))
