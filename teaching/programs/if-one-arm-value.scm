;; => #t
(eq? (if #f 1) (void))
