;; The second operand of and is not evaluated.
;; input: 1 42 7
;; => 42
(if (and (eq? (read) 0) (eq? (read) 1)) 0 (read))
