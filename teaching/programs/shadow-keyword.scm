;; => (3 . 4)
(let ([if (lambda (a b c) c)] [quote (lambda (x) (+ x 1))])
  (cons (if 1 2 3) (quote 3)))
