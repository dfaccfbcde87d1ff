;; => 1
(if (eq? (void) (void)) 1 2)
