;;; A search tree that keeps its ordering in a record.
(import (scheme base) (scheme read) (scheme write))

(define-record-type set (make-set less? root) set? (less? set-less?) (root set-root))
(define (tree from to)
  (let ((middle (quotient (+ from to) 2)))
    (and (< from to) (vector middle (tree from middle) (tree (+ middle 1) to)))))
(define (depth set node key)
  (cond ((not node) 0)
        (((set-less? set) key (vector-ref node 0)) (+ 1 (depth set (vector-ref node 1) key)))
        (((set-less? set) (vector-ref node 0) key) (+ 1 (depth set (vector-ref node 2) key)))
        (else 0)))
(define numbers (make-set < (tree 0 1000)))
(define (step i) (depth numbers (set-root numbers) (modulo i 1000)))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
