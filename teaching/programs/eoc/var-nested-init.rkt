;; A let inside an init.
;; => 42
(let ([y (let ([x 20]) (+ x (let ([x 22]) x)))]) y)
