;; Random changes to tables whose keys move, checked against a vector. Under stress, every
;; allocation moves them.
(import (scheme base) (scheme write) (srfi 69))

(define-record-type token (make-token) token?)

(define seed 1)
(define (random below)
  (set! seed (modulo (* seed 48271) 2147483647))
  (modulo seed below))

(define (new-key i)
  (case (modulo i 5)
    ((0) (list i))
    ((1) (make-token))
    ((2) (lambda () i))
    ((3) (number->string i))
    (else i)))

(define (mistakes table size steps)
  (let ((keys (make-vector size #f))
        (model (make-vector size #f)))
    (let loop ((step 0) (table table) (wrong 0))
      (if (= step steps)
          wrong
          (let* ((i (random size))
                 (key (if (vector-ref model i) (vector-ref keys i) (new-key i)))
                 (right? (eqv? (hash-table-ref/default table key #f) (vector-ref model i))))
            (vector-set! keys i key)
            (vector-set! model i (and (> (random 3) 0) step))
            (if (vector-ref model i) (hash-table-set! table key step) (hash-table-delete! table key))
            (make-vector (random 2000))
            (loop (+ step 1)
                  (if (= (random 200) 0) (hash-table-copy table) table)
                  (if right? wrong (+ wrong 1))))))))

(write (map (lambda (table) (mistakes table 300 4000))
            (list (make-hash-table eq?) (make-hash-table eqv?) (make-hash-table)
                  (make-hash-table (lambda (a b) (eq? a b)) hash-by-identity))))
(newline)
