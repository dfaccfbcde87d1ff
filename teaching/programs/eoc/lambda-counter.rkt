;; A parameter is assigned by a closure.
;; => 42
(define (counter [n : Integer]) : (-> Integer)
  (lambda: () : Integer (begin (set! n (+ n 1)) n)))
(let ([next (counter 40)]) (begin (next) (next)))
