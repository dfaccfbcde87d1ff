;;; Only two lambdas can reach the call of k, so neither needs a code pointer.

(define (factorial n k)
  (if (= n 0)
      (k 1)
      (factorial (- n 1) (lambda (product) (k (* n product))))))

(factorial 5 (lambda (product) product))
