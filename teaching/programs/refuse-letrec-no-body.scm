;; Refuse a letrec with no body.
(letrec ([x 1]))
