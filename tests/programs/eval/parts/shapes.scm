(load "numbers.scm")
(define (area side) (twice side))
(define-syntax unless-zero (syntax-rules () ((_ n form) (if (= n 0) 'zero form))))
