;; => (1 2 . 3)
(let ([a 1] [b 2] [c 3])
  (let ([f (lambda () (cons a (cons b c)))]) (f)))
