;; => (1 . 1)
(let ([n 0])
  (let ([v (make-vector (begin (set! n (+ n 1)) n))])
    (cons (vector-length v) n)))
