;; => #t
(letrec ([p (cons (lambda () p) 1)]) (eq? p ((car p))))
