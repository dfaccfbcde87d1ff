;; Multiple values are released, however they are received or ignored.
;; Run with SCHIST_HEAP_LIMIT=4M
;; Too large for collector stress
(import (scheme base) (scheme lazy) (scheme write))

(define (from n) (delay (cons n (from (+ n 1)))))
(define (walk stream)
  (let ((cell (force stream)))
    (if (< (car cell) 200000) (walk (cdr cell)) (car cell))))

;; This loop makes no call, so at -O2 it collects in the procedure that received the values.
(define-syntax grow
  (syntax-rules ()
    ((_ queue)
     (let loop ((end queue) (n 0))
       (set-cdr! end (list n))
       (if (< n 600000) (loop (cdr end) (+ n 1)) n)))))

;; Recursion keeps these from being inlined.
(define (two k) (if (> k 0) (two (- k 1)) (values (from 0) 0)))
(define (four k) (if (> k 0) (four (- k 1)) (values 0 0 0 (from 0))))
(define (six k) (if (> k 0) (six (- k 1)) (values 0 0 0 0 0 (from 0))))
(define (walk-last . all) (walk (car (reverse all))))

(define-syntax show
  (syntax-rules ()
    ((_ expression ...) (begin (begin (write expression) (newline)) ...))))

(show (let-values (((s n) (two 1))) (walk s))
      (let-values (((a b c s) (four 1))) (walk s))
      (let-values (((a b c d e s) (six 1))) (walk s))
      (let-values (((s . rest) (two 1)) ((a b) (values 1 2))) (walk s))
      (let () (define-values (s n) (two 1)) (walk s))
      (call-with-values (lambda () (four 1)) walk-last)
      (call-with-values (lambda () (six 1)) walk-last)
      (let ((s (from 0))) (values s s) (walk s))
      (let ((s (from 0))) (apply values (make-list 7 s)) (walk s))
      (let ((s (from 0))) (call/cc (lambda (k) (k 0 s))) (walk s))
      (let-values (((s n) (call/cc (lambda (k) (k (from 0) 0))))) (walk s))
      (let-values (((s n) (dynamic-wind list (lambda () (two 1)) list))) (walk s))
      (let-values (((s n) (guard (e (#f 0)) (two 1)))) (walk s))
      (let-values (((queue n) (values (list 0) 0))) (grow queue))
      (let ((queue (list 0))) (values 0 queue) (grow queue)))

(define-values (top n) (two 1))
(define (take-top!) (let ((s top)) (set! top #f) s))
(show (walk (take-top!)))
