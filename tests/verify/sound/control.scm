(define again #f)
(define turns 0)

(write (+ 1 (call/cc (lambda (k) (set! again k) 0))))
(set! turns (+ turns 1))
(when (< turns 3) (again turns))
(write (call/cc (lambda (k) (with-exception-handler (lambda (e) (k 'caught)) (lambda () (car turns))))))
(vector-ref (vector 1) turns)
