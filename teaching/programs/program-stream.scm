;; => (1 2 4 8)
(letrec ([from (lambda (n)
                 (cons
                   n
                   (let ([done #f] [rest #f])
                     (lambda ()
                       (if (not done)
                           (begin (set! rest (from (* n 2))) (set! done #t)))
                       rest))))]
         [take (lambda (n s)
                 (if (= n 0) '() (cons (car s) (take (- n 1) ((cdr s))))))])
  (take 4 (from 1)))
