;; => (1 . 2)
(letrec ([make (lambda (n other)
                 (letrec ([get (lambda (own) (if own n (other #t)))]) get))])
  (let ([g (make 1 (make 2 #f))]) (cons (g #t) (g #f))))
