;; No effect and no error may be dropped, repeated or moved.
(import (scheme base) (scheme write))

(define (show . items)
  (write items)
  (newline))

(define trail '())
(define (note x) (set! trail (cons x trail)) x)

;; Shows what each expression noted, and whether it failed.
(define-syntax traces
  (syntax-rules ()
    ((_ expression ...)
     (show (begin (set! trail '())
                  (guard (e (#t (note 'error))) expression #f)
                  (reverse trail))
           ...))))

(define (ignore x) 0)
(define (twice x) (cons x x))
(define (flip a b) (list b a))

(traces (car '()) (vector-ref (vector) 0) (+ 'a 0) (* 0 'a) (* 'a 1) (quotient 1 0) (< 'a 1) (+ 'a))
(traces (let ((unused (cdr 5))) 1) (ignore (car 5)) (if (car 5) 1 1) (pair? (cons (car 5) 1)))
(traces (vector-length 5) (char->integer 5) (make-vector -1) (5) (cadr '(1)) (< 2 1 'a))
(traces (ignore (note 1)) (twice (note 1)) (flip (note 1) (note 2)) (car (cons (note 1) (note 2))))
(traces (* 0 (note 1)) (> (note 1) (note 2)) (< (note 2) (note 1) (note 3)) (vector-length (vector (note 1))))
(traces ((begin (note 1) list) (note 2)) (let ((a (note 1)) (b (note 2))) (list b a)) ((note 1) (note 2)))
(traces (let ((x (car 5))) (note 1) x) (begin (note 1) (car 5) (note 2)) (cons (note 1) (car 5)))
(traces (let ((x (note 1))) (lambda () x)) (letrec ((a (note 1)) (f (lambda () b)) (b (note 2))) 0))
(traces (let ((x 5)) (when (pair? x) (car x))) (do ((i 0 (+ i 1))) ((= i 0)) (car 5)))
(traces (do ((i 0 (+ i 1))) ((= i 2)) (note i) (car 5)))

;; A read stays on its own side of a write.
(show (let* ((p (list 1)) (old (car p))) (set-car! p 2) (list old (car p))))
(show (let ((x 1)) (list x (begin (set! x 2) x) (+ x (begin (set! x 10) x)))))
(show (let* ((v (vector 1)) (alias (note v))) (vector-set! v 0 2) (vector-set! alias 0 3) (vector-ref v 0)))
(show (let ((f car)) (f (begin (set! f cdr) '(1 . 2)))))
(show (let ((x (list 1))) (guard (e (#t 'error)) (when (pair? x) ((lambda () (set! x 5))) (car x)))))
(show (let* ((make (lambda () (list 1))) (a (make)) (b (make))) (set-car! a 2) (list a b)))
