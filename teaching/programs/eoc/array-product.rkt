;; The inner product of two arrays.
;; input: 3
;; => 42
(let ([a (make-vector 3 2)])
  (let ([b (make-vector (read) 7)])
    (let ([i 0])
      (let ([sum 0])
        (begin
          (while (< i (vector-length b))
            (begin (set! sum (+ sum (* (vector-ref a i) (vector-ref b i)))) (set! i (+ i 1))))
          sum)))))
