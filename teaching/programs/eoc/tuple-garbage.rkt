;; It allocates more than the heap holds, while it keeps a little.
;; => 42
(let ([kept (vector (vector 0) 2)])
  (let ([i 0])
    (begin
      (while (< i 500)
        (begin
          (vector i i i i i i i i i i i i i i i i)
          (vector-set! kept 0 (vector i))
          (set! i (+ i 1))))
      (- (+ (vector-ref (vector-ref kept 0) 0) (vector-ref kept 1)) 459))))
