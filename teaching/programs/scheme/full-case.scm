;; => (lots many many some some some few few two one none)
(define (kind n)
  (case n ((0) 'none) ((1) 'one) ((2) 'two) ((3 4) 'few) ((5 6 7) 'some) ((8 9) 'many) (else 'lots)))
(do ((n 0 (+ n 1)) (kinds '() (cons (kind n) kinds))) ((= n 11) kinds))
