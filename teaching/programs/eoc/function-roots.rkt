;; Each frame keeps a tuple while its callee collects.
;; => 42
(define (nest [n : Integer]) : Integer
  (if (eq? n 0) 21 (let ([t (vector n)]) (+ (nest (- n 1)) (vector-ref t 0)))))
(nest 6)
