;; Refuse a lambda with no body.
(lambda (x))
