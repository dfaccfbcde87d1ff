;; Reads and conditionals are done for their effect.
;; input: 1 2 42
;; => 42
(let ([x 0])
  (begin (read) (if (< (read) 0) (set! x 1) (set! x (read))) (void) x))
