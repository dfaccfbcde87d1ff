(define (row n) (make-vector (- n 1)))

(row 0)
