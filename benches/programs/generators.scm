;;; Continuations: generators that walk trees in step, and searches that leave early.

(import (scheme base) (scheme read) (scheme write))

(define (make-generator produce)
  (define return #f)
  (define (yield value)
    (call/cc (lambda (rest)
               (set! resume rest)
               (return value))))
  (define (resume ignored)
    (produce yield)
    (return 'done))
  (lambda ()
    (call/cc (lambda (caller)
               (set! return caller)
               (resume #f)))))

(define (for-each-leaf visit tree)
  (cond ((pair? tree) (for-each-leaf visit (car tree)) (for-each-leaf visit (cdr tree)))
        (else (visit tree))))

(define (leaves tree) (make-generator (lambda (yield) (for-each-leaf yield tree))))

(define (only wanted? next)
  (make-generator (lambda (yield)
                    (do ((value (next) (next))) ((eq? value 'done))
                      (when (wanted? value) (yield value))))))

(define (count-equal left right)
  (let loop ((count 0))
    (let* ((one (left)) (other (right)))
      (cond ((or (eq? one 'done) (eq? other 'done)) count)
            ((= one other) (loop (+ count 1)))
            (else (loop count))))))

(define (find-leaf wanted? tree)
  (call/cc (lambda (found)
             (for-each-leaf (lambda (leaf) (when (wanted? leaf) (found leaf))) tree)
             #f)))

(define (make-tree from to skew)
  (if (= (+ from 1) to)
      from
      (let ((middle (+ from (max 1 (quotient (- to from) skew)))))
        (cons (make-tree from middle skew) (make-tree middle to skew)))))

(define (trial round)
  (let ((even-tree (make-tree 0 20000 2))
        (skewed-tree (make-tree 0 20000 (+ 3 (remainder round 5)))))
    (do ((limit 0 (+ limit 1))
         (sum (count-equal (only odd? (leaves even-tree)) (only odd? (leaves skewed-tree)))
              (+ sum (find-leaf (lambda (leaf) (> leaf (remainder limit 20))) even-tree))))
        ((= limit 5000) sum))))

(do ((round (read) (- round 1))
     (total 0 (+ total (trial round))))
    ((zero? round) (write total) (newline)))
