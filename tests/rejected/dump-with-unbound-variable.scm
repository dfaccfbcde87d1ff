;; After uncover-free, with -O0
(let ([x.1 '1])
  (+ x.1 y.2))
