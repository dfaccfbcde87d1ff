(define (count-down n)
  (let loop ([n n] [seen '()])
    (if (= n 0) seen (loop (- n 1) (cons n seen)))))

(count-down (vector-length (make-vector 3)))
