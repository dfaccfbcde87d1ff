(import (scheme base) (scheme read) (scheme write))

(define (show . items)
  (write items)
  (newline))

(define (ring . items)
  (set-cdr! (list-tail items (- (length items) 1)) items)
  items)

(define (knot label)
  (let ((v (vector label #f)))
    (vector-set! v 1 (list v v))
    v))

(show (equal? (ring 1 2) (ring 1 2 1 2)) (equal? (ring 1 2) (ring 1 2 1)) (equal? (ring 1) (cons 1 (ring 1))))
(show (equal? (knot 'a) (knot 'a)) (equal? (knot 'a) (knot 'b)) (list? (ring 1 2 3)))
(show (ring 1 2) (cons 0 (ring 1)) (knot "a"))
(display (knot "a"))
(newline)
(show (equal? (ring 'a 'b) (read (open-input-string "#0=(a b . #0#)"))) (equal? (ring 'a) '#1=(a a . #1#)))

;; Sharing without a cycle is labelled only on request, and must not take exponential time to compare.
(define (doubled depth)
  (if (= depth 0) '() (let ((half (doubled (- depth 1)))) (cons half half))))
(show (doubled 2) (equal? (doubled 100) (doubled 100)))
(write-shared (doubled 2))
(newline)
