;; Each shape that a closure optimisation treats in its own way.

(define (show . items)
  (write items)
  (newline))

(define (parity yes no)
  (letrec ([even? (lambda (n) (if (= n 0) yes (odd? (- n 1))))]
           [odd? (lambda (n) (if (= n 0) no (even? (- n 1))))])
    (list (even? 10) (odd? 10) (even? 7))))
(show (parity 'yes 'no))

;; A group in which two members escape and one does not.
(define (ring a b c)
  (letrec ([f (lambda (n) (if (= n 0) a (g (- n 1))))]
           [g (lambda (n) (if (= n 0) b (h (- n 1))))]
           [h (lambda (n) (if (= n 0) c (f (- n 1))))])
    (cons f h)))
(let ([one (ring 1 2 3)] [other (ring '(a) '(b) '(c))])
  (show ((car one) 4) ((cdr one) 4) ((car other) 5) ((cdr other) 2)))

(define (self x) (letrec ([me (lambda () (cons x me))]) me))
(let ([me (self 1)])
  (show (eq? me (cdr (me))) (car ((cdr (me)))) (eq? me (self 2))))

;; A lone free variable that is #f, an alias, a constant, or another closure.
(define (lone x)
  (let* ([alias x] [constant 5])
    (define (inner) alias)
    (define (outer) (inner))
    (define (escapes) (cons (outer) constant))
    escapes))
(show ((lone #f)) (procedure? (car ((lone car)))))

(define (account balance)
  (cons (lambda (n) (set! balance (+ balance n))) (lambda () balance)))
(let ([mine (account 10)] [yours (account 20)])
  ((car mine) 5)
  (show ((cdr mine)) ((cdr yours))))

;; Each turn of a loop has a variable of its own.
(show (map (lambda (thunk) (thunk) (thunk))
           (let loop ([i 0] [thunks '()])
             (if (= i 3) thunks (loop (+ i 1) (cons (lambda () (set! i (+ i 10)) i) thunks))))))

(show ((((((lambda (a) (lambda (b) (lambda (c) (lambda (d) (lambda (e) (list a b c d e)))))) 1) 2) 3) 4) 5))

(show (letrec ([stream (cons 1 (lambda () stream))] [next (lambda () ((cdr stream)))]) (car (next))))

(define (fix f) ((lambda (x) (x x)) (lambda (x) (f (lambda (n) ((x x) n))))))
(show ((fix (lambda (factorial) (lambda (n) (if (= n 0) 1 (* n (factorial (- n 1))))))) 10))
