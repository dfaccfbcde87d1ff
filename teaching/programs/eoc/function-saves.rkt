;; The caller and the callee both need every callee-saved register.
;; input: 2 6 12 20 7 19 10 26 21 18 17 18 21 26 33 19
;; => 33
(define (busy) : Integer
(let ([a (read)])
(let ([b (read)])
(let ([c (read)])
(let ([d (read)])
(let ([e (read)])
(let ([f (read)])
(let ([g (read)])
  (- a
  (+ b (- c (+ d (- e (+ f g))))))))))))))
(let ([a (read)])
(let ([b (read)])
(let ([c (read)])
(let ([d (read)])
(let ([e (read)])
(let ([f (read)])
(let ([g (busy)])
  (- a
  (+ b (- c (+ d (- e (+ f g)))))))))))))
