;; A closure holds a tuple and a closure while they move.
;; => 42
(let ([t (vector 40)])
  (let ([f (lambda: ([x : Integer]) : Integer (+ x (vector-ref t 0)))])
    (let ([g (lambda: () : Integer (f 2))]) (begin (vector 0) (g)))))
