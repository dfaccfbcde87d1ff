;; => (#t . 2)
(let ([f (lambda (b) (if b (lambda () 1) (begin 0 (lambda () 2))))])
  (cons (procedure? (f #t)) ((f #f))))
