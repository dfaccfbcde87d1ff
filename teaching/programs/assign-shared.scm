;; => 2
(let ([n 0])
  (let ([bump (lambda () (set! n (+ n 1)))] [look (lambda () n)])
    (bump)
    (bump)
    (look)))
