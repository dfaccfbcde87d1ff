;; An inner variable hides an outer one, but not from its own init.
;; => 42
(let ([x 32]) (+ (let ([x (- x 22)]) x) x))
