;; Refuse an assignment of an unbound variable.
(let ([x 1]) (set! y x))
