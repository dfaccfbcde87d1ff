;;; Three nested lambdas. docs/closures.md converts them in each closure style.

(define (make-scaler factor offset)
  (lambda (x)
    (lambda () (+ offset (* factor x)))))

(((make-scaler 4 2) 10))
