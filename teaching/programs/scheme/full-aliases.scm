;; => 3
(define (outer x)
  (let* ((y x) (f (lambda () y)) (g f))
    (set-car! x (g))
    (list f g (lambda () (g)))))
(length (outer (list 1)))
