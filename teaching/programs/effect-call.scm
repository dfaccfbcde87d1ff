;; => 2
(let ([n 0])
  (let ([bump (lambda () (set! n (+ n 1)))]) (bump) n 5 (bump) n))
