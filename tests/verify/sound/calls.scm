(define area
  (case-lambda [(side) (* side side)] [(width height . others) (cons (* width height) others)]))
(define (last-of a b c d e f g h i j) (list a j))
(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))

(write (apply area '(2 3 4)))
(write (apply last-of '(1 2 3 4 5 6 7 8 9 10)))
(display " and ")
(list (area 3) (depth 2000) area '#0=(#\a "b" . #0#))
