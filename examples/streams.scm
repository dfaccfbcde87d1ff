;;; Macros, promises and exact numbers: power series as endless streams of coefficients.

(import (scheme base) (scheme lazy) (scheme write))

(define-syntax stream-cons
  (syntax-rules ()
    ((_ first rest) (cons first (delay rest)))))

(define (stream-rest stream) (force (cdr stream)))

(define (stream-take stream count)
  (if (= count 0) '() (cons (car stream) (stream-take (stream-rest stream) (- count 1)))))

(define (negate series)
  (stream-cons (- (car series)) (negate (stream-rest series))))

;; The integral, without its constant term.
(define (integrate series)
  (let next ((series series) (power 1))
    (stream-cons (/ (car series) power) (next (stream-rest series) (+ power 1)))))

;; Each series is defined by its own differential equation.
(define exponential (stream-cons 1 (integrate exponential)))
(define sine (stream-cons 0 (integrate cosine)))
(define cosine (stream-cons 1 (negate (integrate sine))))

(for-each (lambda (series) (write (stream-take series 8)) (newline))
          (list exponential sine cosine))

;; The sum of the first series is e. Here are its first fifty decimals.
(write (floor (* (expt 10 50) (apply + (stream-take exponential 50)))))
(newline)
