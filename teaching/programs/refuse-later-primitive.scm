;; Refuse a primitive that only passes may use.
(procedure-code (lambda () 1))
