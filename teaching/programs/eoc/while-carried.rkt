;; A value is read only at the top of the loop, so it is live all through it.
;; input: 7
;; => 42
(let ([step (read)])
  (let ([sum 0])
    (let ([i 0])
      (begin
        (while (< i 6)
          (begin
            (set! sum (+ sum step))
            (let ([a (+ i 5)]) (let ([b (+ i 4)]) (set! i (+ i (- a b)))))))
        sum))))
