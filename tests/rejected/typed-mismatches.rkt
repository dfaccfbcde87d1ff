(define (positive? [n : Integer]) : Boolean
  (if n #t 0))
(let ([pair (vector 1 #f)])
  (begin
    (set! pair (vector 1))
    (vector-set! pair 1 (vector-ref pair 2))
    (set! positive? positive?)
    (pair (positive? #t) (positive? 1 2))
    (eq? 1 (void))))
