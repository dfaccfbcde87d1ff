;; The library's bindings are wrapped around this code, and a dump must drop only them.
(define (ratio numbers) (apply / numbers))
(procedure? (car (list ratio -)))
(apply ratio '((1 2)))
