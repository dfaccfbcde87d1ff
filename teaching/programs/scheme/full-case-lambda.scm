;; => (9 10 (1 4))
(define area
  (case-lambda ((side) (* side side)) ((width height) (* width height))))
(list (area 3) (area 2 5) (map area '(1 2)))
