;; An if is the test of another.
;; input: 2 40
;; => 42
(let ([x (read)])
  (let ([y (read)]) (if (if (< x 1) (eq? x 0) (eq? x 2)) (+ y 2) (+ y 10))))
