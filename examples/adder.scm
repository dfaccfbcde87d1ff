;;; One closure. docs/tour.md follows it from here to assembly.

(define (make-adder x)
  (lambda (y) (+ x y)))

((make-adder 40) 2)
