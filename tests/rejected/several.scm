(define (square x) (* x x))
(sqare 3)
(if)
(let ([x 1] [x 2]) x)
