(let ([x (+ 20 (- 8))])
  (let ([y 30])
    (let ([x (+ x y)])
      (+ x (- y y)))))
