;; Refuse a parameter that is there twice.
(lambda (x x) x)
