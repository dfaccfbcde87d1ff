;; Each walk passes over far more of a stream than the heap can hold.
;; Run with SCHIST_HEAP_LIMIT=4M
;; Too large for collector stress
(import (scheme base) (scheme write) (srfi 41))

(define n 200000)

(define (show item)
  (write item)
  (newline))

(define (large? x) (>= x n))

(define-stream (skip count s) (if (= count 0) s (skip (- count 1) (stream-cdr s))))

(define held (skip n (stream-from 0)))

(show (stream-car held))
(show (stream-ref (stream-filter (lambda (x) (= (modulo x n) 0)) (stream-from 0)) 2))
(show (stream-car (stream-drop n (stream-from 0))))
(show (stream-car (stream-drop-while (lambda (x) (< x n)) (stream-from 0))))
(show (stream-length (stream-append (stream-range 0 n) (stream-take n (stream-constant 1)))))
(show (stream-fold + 0 (stream-map - (stream-range 0 n) (stream-scan max 0 (stream-from 0)))))
(show (stream-car (stream-concat (stream-map (lambda (x) (if (large? x) (stream x) (stream)))
                                             (stream-from 0)))))
(show (stream-car (stream-of y (x in (stream 1)) (y in (stream-from x)) (large? y))))
(show (stream-ref (stream-unfold - number? (lambda (x) (+ x 1)) 0) n))
(show (stream-car (stream-unfolds (lambda (x) (values (+ x 1) (and (large? x) (list x)))) 0)))
(show (stream->list 1 (stream-filter large? (stream-from 0))))
(stream-for-each (lambda (x) (when (large? x) (show x))) (stream-range 0 (+ n 1)))
(stream-for-each (lambda (x y) (when (large? x) (show y))) (stream-range 0 (+ n 1)) (stream-from 1))
