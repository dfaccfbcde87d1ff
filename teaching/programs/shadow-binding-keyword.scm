;; => 3
(let ([let (lambda (x) x)] [begin 1] [not 2]) (let (+ begin not)))
