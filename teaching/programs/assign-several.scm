;; => (2 5 . 1)
(let ([a 1] [b 5] [c 2])
  (let ([t a]) (set! a c) (set! c t))
  (cons a (cons b c)))
