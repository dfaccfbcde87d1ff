;; Slots of each type are read and set.
;; => 42
(let ([t (vector 1 #t (vector 2))])
  (begin
    (vector-set! t 0 40)
    (if (vector-ref t 1) (+ (vector-ref t 0) (vector-ref (vector-ref t 2) 0)) 0)))
