;; Refuse a letrec that binds a name twice.
(letrec ([x 1] [x 2]) x)
