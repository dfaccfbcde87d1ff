;; Too large for collector stress

(define (count-down n)
  (if (= n 0) '() (cons n (count-down (- n 1)))))

(define (sum items)
  (if (null? items) 0 (+ (car items) (sum (cdr items)))))

(sum (count-down 10000000))
