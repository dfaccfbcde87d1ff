;; => 11
(let ([n 0])
  (if (= n 0) (let ([m 1]) (set! n m)) (set! n 2))
  (if (= n 0) 3 (set! n (+ n 10)))
  n)
