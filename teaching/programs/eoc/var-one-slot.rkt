;; An odd number of slots, and a call, need padding.
;; input: 42
;; => 42
(let ([x (read)]) x)
