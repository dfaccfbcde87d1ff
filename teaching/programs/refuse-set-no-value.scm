;; Refuse an assignment with no value.
(let ([x 1]) (set! x))
