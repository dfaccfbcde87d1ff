;;; Long-lived data: a simulation keeps its many pending events in a persistent leftist heap.

(import (scheme base) (scheme read) (scheme write))

(define-record-type <event> (event time hops) event? (time event-time) (hops event-hops))

;; The empty heap is #f.
(define-record-type <heap>
  (make-heap rank first left right)
  heap?
  (rank heap-rank)
  (first first)
  (left left)
  (right right))

(define (rank heap) (if heap (heap-rank heap) 0))

(define (join event a b)
  (if (>= (rank a) (rank b))
      (make-heap (+ (rank b) 1) event a b)
      (make-heap (+ (rank a) 1) event b a)))

(define (meld a b)
  (cond ((not a) b)
        ((not b) a)
        ((<= (event-time (first a)) (event-time (first b)))
         (join (first a) (left a) (meld (right a) b)))
        (else (join (first b) (left b) (meld a (right b))))))

(define (schedule event heap) (meld (make-heap 1 event #f #f) heap))

(define (next seed) (remainder (* seed 48271) 2147483647))

(define (fill heap size seed)
  (if (= size 0)
      heap
      (fill (schedule (event (remainder seed 1000003) 0) heap) (- size 1) (next seed))))

(define (simulate heap steps seed total)
  (if (and heap (> steps 0))
      (let* ((time (event-time (first heap)))
             (hops (event-hops (first heap)))
             (later (event (+ time (remainder seed 1000003)) (+ hops 1))))
        (simulate (schedule later (meld (left heap) (right heap)))
                  (- steps 1)
                  (next seed)
                  (remainder (+ (* total 31) time hops) 1000003)))
      total))

(let* ((size (read)) (steps (read)))
  (write (simulate (fill #f size 1) steps 2 0))
  (newline))
