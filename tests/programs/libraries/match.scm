;; (schist match): ellipses, guards, and recursion in the pattern.
(import (scheme base) (scheme write) (schist match))

(define (show x) (write x) (newline))

(define (evaluate form)
  (match form
    [,n (guard (number? n)) n]
    [(+ ,[terms] ...) (apply + terms)]
    [(if0 ,[test] ,then ,otherwise) (evaluate (if (= test 0) then otherwise))]
    [else 'unknown]))
(show (evaluate '(+ 1 (+) (if0 0 (+ 2 3) (never)))))
(show (evaluate '(if0 1)))

(show (match '(let ((a 1) (b 2)) x y z)
        [(let ([,names ,inits] ...) ,effects ... ,last) (list names inits effects last)]))
(show (match '(let () z) [(let ([,names ,inits] ...) ,effects ... ,last) (list names inits effects last)]))
(show (match '(1 2 . 3) [(,items ...) 'proper] [(,items ... . ,tail) (list items tail)]))
(show (match '#(1 "two" #t) [#(,_ "two" ,_ ,_) 'four] [#(,_ "two" ,x) x]))

(define (halves n) (values (quotient n 2) (remainder n 2)))
(show (match '((5 8) () (3)) [((,[halves -> q r] ...) ...) (list q r)]))
;; A recursion does not run unless the guard holds.
(show (match '(1 x) [(,n ,[halves -> q r]) (guard (even? n)) q] [(,n ,s) s]))
(show (guard (e (#t (error-object-irritants e))) (match '(1) [() 0])))
