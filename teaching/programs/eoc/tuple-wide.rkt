;; This header does not fit in an instruction.
;; => 42
(let ([t (vector 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 (vector 42))])
  (let ([u (vector 0)]) (vector-ref (vector-ref t 29) 0)))
