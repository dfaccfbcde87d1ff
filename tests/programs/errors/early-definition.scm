(define (area r) (* pi r r))

(display (area 2))
(define pi 3)
