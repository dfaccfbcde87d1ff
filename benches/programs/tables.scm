;;; Hash tables: keyed by integers, by strings, by symbols and by pairs.

(import (scheme base) (scheme read) (scheme write) (srfi 69))

(define (next-seed seed) (modulo (* seed 48271) 2147483647))

(define (tally! table key)
  (hash-table-update!/default table key (lambda (count) (+ count 1)) 0))

(define (collisions table)
  (hash-table-fold table (lambda (key count sum) (+ sum (* count (- count 1)))) 0))

(define (tally-keys table count make-key)
  (do ((count count (- count 1)) (seed 1 (next-seed seed)))
      ((zero? count) (collisions table))
    (tally! table (make-key seed))))

;; Each term is how long ago the one before it last appeared.
(define (recency-sequence length)
  (let ((seen (make-hash-table eqv?)))
    (let loop ((index 0) (term 0))
      (if (= index length)
          (hash-table-size seen)
          (let ((before (hash-table-ref/default seen term index)))
            (hash-table-set! seen term index)
            (loop (+ index 1) (- index before)))))))

;; A walker flips each square that it leaves.
(define (flipped-squares steps)
  (let ((black (make-hash-table equal?)))
    (let loop ((steps steps) (x 0) (y 0) (dx 0) (dy 1))
      (let ((square (cons x y)))
        (cond ((zero? steps) (hash-table-size black))
              ((hash-table-exists? black square)
               (hash-table-delete! black square)
               (loop (- steps 1) (- x dy) (+ y dx) (- dy) dx))
              (else
               (hash-table-set! black square #t)
               (loop (- steps 1) (+ x dy) (- y dx) dy (- dx))))))))

(define colours '#(red orange yellow green blue indigo violet black white grey brown))

(let ((size (read)))
  (write (list (recency-sequence (* 4 size))
               (flipped-squares size)
               (tally-keys (make-hash-table string=? string-hash) size
                           (lambda (seed) (number->string (modulo seed 20000))))
               (tally-keys (make-hash-table eq?) (* 4 size)
                           (lambda (seed) (vector-ref colours (modulo seed 11))))))
  (newline))
