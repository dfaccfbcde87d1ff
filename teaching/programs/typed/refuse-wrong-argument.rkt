;; Refuse this, for its types.
(define (f [x : Integer]) : Integer x)
(f (vector 1))
