;;; Records that are made, tested and changed.
(import (scheme base) (scheme read) (scheme write))

(define-record-type point (make-point x y) point? (x point-x) (y point-y set-point-y!))
(define-record-type circle (make-circle centre radius) circle? (centre centre) (radius radius))
(define (size shape)
  (cond ((point? shape) (+ (point-x shape) (point-y shape)))
        ((circle? shape) (* (radius shape) (size (centre shape))))))
(define (step i)
  (let ((p (make-point i 2)))
    (set-point-y! p 3)
    (do ((shapes (list p (make-circle p 2) (make-circle (make-point 1 i) 3)) (cdr shapes))
         (sum 0 (+ sum (size (car shapes)))))
        ((null? shapes) sum))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
