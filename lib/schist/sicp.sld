;;; What *Structure and Interpretation of Computer Programs* and its readers take for granted.

(define-library (schist sicp)
  (import (scheme base)
          (scheme case-lambda)
          (scheme time)
          (only (schist core) raise-expected %processor-nanoseconds)
          (only (srfi 27) random-integer random-real)
          (schist pair-streams))
  (export true false nil false? identity inc dec 1+ -1+ 1- cube
          runtime real-time current-time current-milliseconds random
          cons-stream the-empty-stream stream-nil stream-pair? stream-null? empty-stream?
          stream-car stream-cdr stream-first stream-rest stream list->stream stream->list
          stream-ref stream-head stream-tail stream-length stream-last-pair
          stream-map stream-for-each stream-filter stream-append stream-flatmap flatten-stream
          singleton-stream interleave stream-enumerate-interval integers-starting-from
          add-streams mul-streams scale-stream display-stream display-line)
  (begin
    (define true #t)
    (define false #f)
    (define nil '())

    (define (false? object) (not object))
    (define (identity object) object)
    (define (inc number) (+ number 1))
    (define (dec number) (- number 1))
    (define (1+ number) (+ number 1))
    (define (-1+ number) (- number 1))
    (define (1- number) (- number 1))
    (define (cube number) (* number number number))

    ;; The seconds for which the program has run and not waited, as in MIT Scheme.
    (define (runtime) (/ (%processor-nanoseconds) 1e9))

    ;; In milliseconds.
    (define (real-time) (quotient (* (current-jiffy) 1000) (jiffies-per-second)))

    (define (current-time) (exact (floor (current-second))))
    (define (current-milliseconds) (exact (floor (* (current-second) 1000))))

    (define random
      (case-lambda
        (() (random-real))
        ((bound)
         (cond ((and (exact-integer? bound) (> bound 0)) (random-integer bound))
               ((and (real? bound) (inexact? bound) (> bound 0)) (* bound (random-real)))
               (else (raise-expected 'random "a positive integer or flonum" bound))))
        ((low high)
         (unless (and (exact-integer? low) (exact-integer? high) (< low high))
           (raise-expected 'random "two exact integers in order" (list low high)))
         (+ low (random-integer (- high low))))))))
