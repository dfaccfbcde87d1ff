;;; Counts the steps that the points of a grid take to escape the Mandelbrot set.

(import (scheme base) (scheme read) (scheme write))

(define (escape-time real imaginary)
  (let loop ((x 0.0) (y 0.0) (steps 0))
    (if (or (= steps 250) (> (+ (* x x) (* y y)) 4.0))
        steps
        (loop (+ (- (* x x) (* y y)) real) (+ (* 2.0 x y) imaginary) (+ steps 1)))))

(define (total-time size)
  (let ((spacing (/ 3.0 (inexact size))))
    (do ((row 0 (+ row 1))
         (total 0 (do ((column 0 (+ column 1))
                       (total total (+ total (escape-time (- (* spacing (inexact column)) 2.0)
                                                          (- (* spacing (inexact row)) 1.5)))))
                      ((= column size) total))))
        ((= row size) total))))

(write (total-time (read)))
(newline)
