;; => (9 . 1)
(let ([p (cons 0 0)])
  (let ([r (if (set-car! p 9) 1 2)]) (cons (car p) r)))
