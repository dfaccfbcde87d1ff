;; => 0
(letrec ([walk (lambda (n)
                 (letrec ([a (lambda () n)] [b (lambda () n)] [c (lambda () n)]
                          [d (lambda () n)] [e (lambda () n)] [f (lambda () n)])
                   (if (= n 0)
                       (+ (+ (a) (b)) (+ (+ (c) (d)) (+ (e) (f))))
                       (walk (- n 1)))))])
  (walk 300))
