;;; Long-lived data: grows a persistent balanced tree, and keeps some of its old versions.

(import (scheme base) (scheme read) (scheme write))

(define (key tree) (vector-ref tree 0))
(define (left tree) (vector-ref tree 1))
(define (right tree) (vector-ref tree 2))
(define (height tree) (if tree (vector-ref tree 3) 0))

(define (node key left right)
  (vector key left right (+ 1 (max (height left) (height right)))))

(define (rotate-left tree)
  (let ((top (right tree)))
    (node (key top) (node (key tree) (left tree) (left top)) (right top))))

(define (rotate-right tree)
  (let ((top (left tree)))
    (node (key top) (left top) (node (key tree) (right top) (right tree)))))

(define (lean tree) (- (height (right tree)) (height (left tree))))

(define (balance key low high)
  (case (- (height high) (height low))
    ((2) (rotate-left (node key low (if (negative? (lean high)) (rotate-right high) high))))
    ((-2) (rotate-right (node key (if (positive? (lean low)) (rotate-left low) low) high)))
    (else (node key low high))))

(define (insert tree new)
  (cond ((not tree) (node new #f #f))
        ((< new (key tree)) (balance (key tree) (insert (left tree) new) (right tree)))
        ((> new (key tree)) (balance (key tree) (left tree) (insert (right tree) new)))
        (else tree)))

(define (size tree)
  (if tree (+ (size (left tree)) 1 (size (right tree))) 0))

(define (grow count)
  (let loop ((count count) (seed 1) (tree #f) (versions '()))
    (if (zero? count)
        (cons tree versions)
        (loop (- count 1)
              (modulo (* seed 48271) 2147483647)
              (insert tree (modulo seed 1000003))
              (if (zero? (remainder count 25000)) (cons tree versions) versions)))))

(let ((versions (grow (read))))
  (write (list (height (car versions)) (apply + (map size versions))))
  (newline))
