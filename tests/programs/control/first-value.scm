;; Where one value is expected, several give the first, and none give void.
(import (scheme base) (scheme write) (srfi 1))

(define (show . items) (write items) (newline))
(define-syntax all (syntax-rules () ((_ expression) (call-with-values (lambda () expression) list))))

(define (two) (values 1 2))
(define (six) (values 'a 'b 'c 'd 'e 'f))
(define (none) (values))
(define producers (list two six none (lambda () (values #f #t)) (lambda () 'one)))

(show (two) (six) (none) (+ (two) (values 10 20)) (if (values #f #t) 'yes 'no))
(show (map (lambda (producer) (producer)) producers) (map (lambda (p) (all (p))) producers))
(show (car (partition odd? '(1 2 3))) (vector (floor/ 7 2) (apply values '(8 9))))

;; A variable holds one value, even if it is only returned.
(define (through producer) (let ((result (producer))) result))
(define (identity x) x)
(show (all (through two)) (all (identity (two))) (all (values (two))) (all (begin (two) 3)))

;; A tail call passes all on, from any branch or loop, and through the library.
(define (choose n) (cond ((= n 0) (two)) ((= n 1) 'single) (else (partition odd? (iota n)))))
(define (count-down n) (let loop ((n n)) (if (= n 0) (six) (loop (- n 1)))))
(show (map (lambda (n) (all (choose n))) '(0 1 3)) (all (count-down 3)) (count-down 3))

(define setting (make-parameter 0))
(define-syntax both (syntax-rules () ((_ expression) (show expression (all expression)))))
(both (dynamic-wind none two six))
(both (parameterize ((setting 1)) (six)))
(both (guard (error (#f #f)) (two)))
(both (guard (error (#t (six))) (raise 'up)))
(both (with-exception-handler (lambda (object) (two)) (lambda () (raise-continuable 0))))
(both (call-with-port (open-input-string "") (lambda (port) (two))))
(both (call/cc (lambda (k) (list (k 1 2)))))
(both (call/cc (lambda (k) (dynamic-wind none k two))))
(both (call/cc (lambda (k) (six))))

;; The call that is returned to may have moved to the heap, hold a float, or lie under a barrier.
(define (captured) (call/cc (lambda (k) #f)) (two))
(define (with-float x)
  (let ((y (* x 1.5)))
    (let-values (((a b) (captured))) (+ y (* y (captured)) a b))))
(define (split n)
  (if (= n 0)
      (begin (make-vector 30000) (make-vector 30000) (make-vector 30000) (values 0 0))
      (if (odd? (quotient n 7))
          (let-values (((a b) (split (- n 1)))) (values (+ a 1) (+ b n)))
          (values (+ (split (- n 1)) 1) 0))))
(show (with-float 2.0) (all (split 1000)))
