;; An outer closure holds what only the inner one reads.
;; => 42
(let ([x 50])
  (((lambda: ([y : Integer]) : (-> Integer) (lambda: () : Integer (- x y))) 8)))
