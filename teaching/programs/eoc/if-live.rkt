;; Each variable is live on one branch only.
;; input: 2 40
;; => 42
(let ([a (read)])
  (let ([b (read)]) (let ([c (+ a 1)]) (+ (if (< c 0) a b) (if (< c 0) b a)))))
