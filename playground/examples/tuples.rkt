(let ([inner (vector 40)])
  (let ([outer (vector inner 2)])
    (let ([spare (vector 0)])
      (+ (vector-ref (vector-ref outer 0) 0) (vector-ref outer 1)))))
