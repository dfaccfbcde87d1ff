;; A collection keeps what is shared shared.
;; => 42
(let ([a (vector 1)])
  (let ([t (vector a a (vector 1))])
    (begin
      (vector 0)
      (vector-set! (vector-ref t 0) 0 42)
      (if (eq? a (vector-ref t 2)) 0 (vector-ref (vector-ref t 1) 0)))))
