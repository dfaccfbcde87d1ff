;; => (1 . 1)
(let ([n 0])
  (let ([p (cons (begin (set! n (+ n 1)) n) 0)]) (cons (car p) n)))
