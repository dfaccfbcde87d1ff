;;; Floats in vectors: heat spreads over a plate whose edge is set by numerical integration.

(import (scheme base) (scheme inexact) (scheme read) (scheme write))

(define size 100)

(define (integrate function from to pieces)
  (let ((step (/ (- to from) pieces)))
    (do ((piece 0 (+ piece 1))
         (sum 0.0 (+ sum (function (+ from (* step (+ piece 0.5)))))))
        ((= piece pieces) (* sum step)))))

(define (make-plate)
  (let ((plate (make-vector size)))
    (do ((row 0 (+ row 1))) ((= row size) plate)
      (vector-set! plate row (make-vector size 20.0))
      (vector-set! (vector-ref plate row) 0
                   (integrate (lambda (x) (* 100.0 (exp (- (* x x))))) 0.0 (/ row 40.0) 2000)))))

(define (at plate row column) (vector-ref (vector-ref plate row) column))

(define (spread! from to)
  (do ((row 1 (+ row 1))) ((= row (- size 1)))
    (do ((column 1 (+ column 1))) ((= column (- size 1)))
      (let ((here (at from row column))
            (around (+ (at from (- row 1) column) (at from (+ row 1) column)
                       (at from row (- column 1)) (at from row (+ column 1)))))
        (vector-set! (vector-ref to row) column (+ here (* 0.2 (- around (* 4.0 here)))))))))

(define (total-heat plate)
  (let ((sum 0.0))
    (vector-for-each (lambda (row) (vector-for-each (lambda (heat) (set! sum (+ sum heat))) row))
                     plate)
    sum))

(let loop ((steps (read)) (current (make-plate)) (next (make-plate)))
  (cond ((zero? steps) (write (exact (round (total-heat current)))) (newline))
        (else (spread! current next)
              (loop (- steps 1) next current))))
