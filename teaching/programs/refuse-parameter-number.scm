;; Refuse a parameter that is not a name.
(lambda (1) 1)
