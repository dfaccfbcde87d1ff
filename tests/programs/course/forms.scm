;; Every form of the course language.

(define (show . items)
  (write items)
  (newline))

(show '() '#t 'a '(1 (2 . 3) #(4 (5))) '#() 1152921504606846975 -1152921504606846976)
(show (if 0 'yes 'no) (if '() 'yes 'no) (if #f 'yes 'no) (if (if #f #t #f) 1 (if (not #f) 2 3)))
(show (and) (and 1) (and 1 2) (and #f (car '())) (or) (or #f 2) (or 1 (car '())) (not 0) (not (not 3)))
(show (begin 1) (begin 1 2) (when 1 2 3) (unless #f 4 5))
(show (cond [#f 1] [2]) (cond [#f 1] [else 2 3]) (cond [(cons 1 2) => cdr]))
(show (let () 1) (let ([x 1]) (let ([x 2] [y x]) (cons x y))) (let* ([x 1] [x (+ x 1)] [y (* x 3)]) y))
(show (letrec () 1) (letrec ([n 5] [f (lambda () n)]) (f)) (letrec ([f (lambda () 1)]) (set! f (lambda () 2)) (f)))
(show (let loop ([n 5] [product 1]) (if (= n 0) product (loop (- n 1) (* product n)))))
(show (let ([loop 3]) (let loop ([n loop]) (if (= n 0) 'done (loop (- n 1))))))
(show ((lambda () 1)) (((lambda (x) (lambda (y) (- x y))) 5) 3) ((if #f + *) 3 4))

(define (internal x)
  (define twice (* x 2))
  (define (later) (last))
  (define (last) (+ twice 1))
  (later))
(show (internal 4))

;; Each form in each context: as a test, for its effect, and for its value.
(let ([x 0])
  (if (begin (set! x (+ x 1)) (let ([y x]) (or (< y 0) (= y 1)))) (set! x (+ x 10)))
  (and (< x 100) (set! x (+ x 100)))
  (cons (set! x (+ x 1000)) 5)
  (show x (if (set! x 1) 'true 'false) (if (+ x 1) 'true 'false) (let ([less (< x 2)]) less)))

;; A quoted datum is one object, however often it is evaluated.
(define (constant) '(1 2))
(show (eq? (constant) (constant)) (eq? (cons 1 2) (cons 1 2)))

(define total 0)
(define (add! n) (set! total (+ total n)) total)
(add! 3)
(add! 4)
