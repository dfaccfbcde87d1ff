;; => 42
(let ([n 0])
  (let ([next (lambda: () : Integer (begin (set! n (+ n 1)) n))])
    (begin (next) (next) (+ n 40))))
