;; The library's bindings are wrapped around this code, and a dump must drop only them.
(define (sum numbers) (apply + numbers))
(procedure? (car (list sum -)))
(apply sum '((1 2)))
