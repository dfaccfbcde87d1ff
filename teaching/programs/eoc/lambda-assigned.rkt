;; A closure sees a later assignment.
;; => 42
(let ([x 0]) (let ([f (lambda: () : Integer x)]) (begin (set! x 42) (f))))
