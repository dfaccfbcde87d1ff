;; Loops within a loop, with an effect in a test.
;; => 42
(let ([count 0])
  (let ([i 0])
    (begin
      (while (begin (set! i (+ i 1)) (<= i 6))
        (let ([j 0]) (while (< j 7) (begin (set! count (+ count 1)) (set! j (+ j 1))))))
      count)))
