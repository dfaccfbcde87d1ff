;; => 1
(let () (letrec () (begin 1)))
