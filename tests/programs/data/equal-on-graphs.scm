;; equal? ends on cycles, and is quick on data that is huge only as a tree.
(import (scheme base) (scheme write))

(define (show . items)
  (write items)
  (newline))

(define (circular items)
  (let ((head (list-copy items)))
    (set-cdr! (list-tail head (- (length head) 1)) head)
    head))

(show (equal? (circular '(a b)) (circular '(a b a b)))
      (equal? (circular '(a b)) (cons 'a (circular '(b a))))
      (equal? (circular '(a b)) (circular '(a b a))))

(show (equal? (circular (make-list 1009 'a)) (circular (make-list 1013 'a)))
      (equal? (circular '(a)) (circular (append (make-list 9000 'a) '(b)))))

(define (containing-itself size last)
  (let ((v (make-vector size)))
    (vector-fill! v v)
    (vector-set! v (- size 1) last)
    v))

(show (equal? (containing-itself 5000 'a) (containing-itself 5000 'a))
      (equal? (containing-itself 3 'a) (containing-itself 3 'b)))

(define (doubled times leaf)
  (if (= times 0) leaf (doubled (- times 1) (cons leaf leaf))))

(show (equal? (doubled 200 (list 1)) (doubled 200 (list 1)))
      (equal? (cons (doubled 200 'a) (doubled 200 'b)) (cons (doubled 200 'a) (doubled 200 'c))))
