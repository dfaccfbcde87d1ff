;; Code, data and cycles.

(pp '(a "b" #(c) 'd `(e ,f ,@g) . h))
(pretty-print
  '(define (factorial n)
     (let loop ((n n) (product 1))
       (cond ((= n 0) (display "the end has been reached, and here is the result") product)
             (else (loop (- n 1) (* n product)))))))
(pretty-print (iota 40))
(pretty-print (vector-map (lambda (n) (cons (iota 12 n) 'end)) #(100 200 300)))
(pretty-print (circular-list 1 2))
