;; Procedures that are passed as values, and that `defunctionalize` can follow.
(import (scheme base) (scheme case-lambda) (scheme write))
(define (show . all) (for-each write all) (newline))
(define-syntax failing (syntax-rules () ((_ form) (guard (e (#t 'failed)) form))))
(define (hide x) (vector-ref (make-vector 1 x) 0))

;; Continuation-passing style, with three kinds of continuation.
(define (fib n k)
  (if (< n 2) (k n) (fib (- n 1) (lambda (a) (fib (- n 2) (lambda (b) (k (+ a b))))))))
(show (fib 15 (lambda (x) x)))

;; A call that may get a procedure, something else, or the wrong number of arguments.
(define (pick n x)
  (cond ((> n 3) (pick (- n 4) (car (list x))))
        ((= n 0) (lambda (y) (+ x y)))
        ((= n 1) 'none)
        ((= n 2) (lambda (y . more) (cons x more)))
        (else (lambda () x))))
(do ((n 0 (+ n 1))) ((= n 8)) (show (failing ((pick n n) 10))))

;; Rest lists, and a target that calls itself.
(define (counter from)
  (if (< from 0)
      (cdr (cons 0 (lambda all 'negative)))
      (letrec ((count (lambda (n . seen) (if (= n from) seen (count (- n 1) n seen))))) count)))
(show ((counter (hide 2)) 4) ((counter (hide 3)) 3 'a 'b) ((counter (hide -1))))

;; A closure that escapes from inside one that does not.
(define (outer n a b)
  (if (> n 0)
      (outer (- n 1) b a)
      (lambda (c) (list (lambda () (list a c)) (lambda () (set! b (+ b c)) b)))))
(let ((both ((outer (hide 3) 1 2) 10)))
  (show ((car both)) ((cadr both)) ((cadr both))))

;; Procedures in records, among them a `case-lambda`, and one that comes by way of a list.
(define-record-type order (make-order less? key) order? (less? order-less?) (key order-key set-key!))
(define (least order items)
  (cond ((null? (cdr items)) (car items))
        (else (let ((other (least order (cdr items))) (key (order-key order)))
                (if ((order-less? order) (key (car items)) (key other)) (car items) other)))))
(define up (make-order < (lambda (x) x)))
(define down (make-order > abs))
(show (least up '(3 -7 5)) (least down '(3 -7 5)))
(set-key! up (hide -))
(show (least up '(3 -7 5)) (failing (least (make-order (hide 5) abs) '(1 2))))

;; An assigned variable, local and at the top.
(define step (lambda (x) (+ x 1)))
(define (steps n x)
  (let ((local (lambda (y) (* y n))))
    (do ((i 0 (+ i 1)) (x x (local (step x))))
        ((= i n) x)
      (when (= i 1) (set! local (lambda (y) (- y i))) (set! step (lambda (y) (+ y 100)))))))
(show (steps 4 1))

;; What is asked about is still a procedure, and is still itself.
(define (either n x) (if (> n 0) (either (- n 1) x) (if (odd? x) (lambda () x) x)))
(show (procedure? (either 2 1)) (procedure? (either 2 2)) (let ((f (either 1 3))) (eq? f f)))
(show (guard (e (#t (procedure? (car (error-object-irritants e))))) (error "it" (either 1 5))))

;; More targets than a call can test for.
(define (operator n x)
  (case n
    ((0) (lambda (y) (+ x y))) ((1) (lambda (y) (- x y))) ((2) (lambda (y) (* x y)))
    ((3) (lambda (y) (max x y))) ((4) (lambda (y) (min x y))) ((5) (lambda (y) (expt x y)))
    (else (operator (- n 6) (+ x 1)))))
(show (map (lambda (n) ((operator n 2) 3)) '(0 1 2 3 4 5 6 11)))

;; `apply` of a rest list, which is a call unless something else can change the list.
(define (add3 a b c) (+ a (* 10 b) (* 100 c)))
(define (forward . all) (apply add3 1 all))
(define (changed . all) (set-car! all 9) (apply add3 1 all))
(show (list (forward 2 3) (changed 2 3) (failing ((lambda all (apply add3 all)) 1))))
