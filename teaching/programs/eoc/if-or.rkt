;; The second operand of or is not evaluated.
;; input: 1 42 7
;; => 42
(if (or (eq? (read) 1) (eq? (read) 0)) (read) 0)
