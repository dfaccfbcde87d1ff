;; => 0
(letrec ([by-let (lambda (n) (let ([m (- n 1)]) (by-begin m)))]
         [by-begin (lambda (n) (begin (void) (by-letrec n)))]
         [by-letrec (lambda (n) (letrec ([go (lambda () (by-lambda n))]) (go)))]
         [by-lambda (lambda (n) ((lambda (m) (by-value by-test m)) n))]
         [by-value (lambda (f n) ((if #t f n) n))]
         [by-test (lambda (n) (if (> n 0) (by-let n) n))])
  (by-let 100))
