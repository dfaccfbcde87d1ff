;; => (#t . 1)
(let ([p (cons 0 0)])
  (let ([r (set-car! p 1)]) (cons (eq? r (void)) (car p))))
