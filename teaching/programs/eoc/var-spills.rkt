;; More values are live across calls than there are registers.
;; input: 2 6 12 20 7 19 10 26 21 18 17 18 21 26 33 19
;; => 221
(let ([a (read)])
(let ([b (read)])
(let ([c (read)])
(let ([d (read)])
(let ([e (read)])
(let ([f (read)])
(let ([g (read)])
(let ([h (read)])
(let ([i (read)])
(let ([j (read)])
(let ([k (read)])
(let ([l (read)])
(let ([m (read)])
(let ([n (read)])
(let ([o (read)])
(let ([p (read)])
  (+ a (- b (+ c (- d
  (+ e (- f (+ g (- h (+ i (- j
  (+ k (- l (+ m (- n (+ o p)))))))))))))))))))))))))))))))
