;; A loop.
;; input: 10
;; => 55
(let ([sum 0])
  (let ([i (read)])
    (begin (while (> i 0) (begin (set! sum (+ sum i)) (set! i (- i 1)))) sum)))
