;; After uncover-free, with -O0
(letrec ([f.1 (lambda (x.2) x.2)])
  (f.1 '1))
