;; After convert-assignments, with -O0
(let ([x.1 '1])
  (set! x.1 '2))
