;; The smallest program.
;; => 42
42
