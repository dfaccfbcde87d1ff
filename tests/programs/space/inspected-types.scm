;; A record type is freed though it has been inspected.
;; Too large for collector stress
;; Run with SCHIST_HEAP_LIMIT=16M
(import (scheme base) (scheme write) (rnrs records inspection))

(define (inspect-new-type)
  (define-record-type point (make-point) point?)
  (eq? (record-rtd (make-point)) (record-rtd (make-point))))

(write (let loop ((count 0))
         (or (= count 500000) (and (inspect-new-type) (loop (+ count 1))))))
