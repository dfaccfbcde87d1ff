;;; Lists: sorts by merging and by partitioning, and compares the results.

(import (scheme base) (scheme read) (scheme write))

(define (random-list length seed)
  (let loop ((length length) (seed seed) (result '()))
    (if (zero? length)
        result
        (loop (- length 1) (modulo (* seed 48271) 2147483647) (cons (modulo seed 100000) result)))))

(define (merge left right less?)
  (cond ((null? left) right)
        ((null? right) left)
        ((less? (car right) (car left)) (cons (car right) (merge left (cdr right) less?)))
        (else (cons (car left) (merge (cdr left) right less?)))))

(define (merge-sort items less?)
  (define (merge-pairs runs)
    (if (or (null? runs) (null? (cdr runs)))
        runs
        (cons (merge (car runs) (cadr runs) less?) (merge-pairs (cddr runs)))))
  (let loop ((runs (map list items)))
    (cond ((null? runs) '())
          ((null? (cdr runs)) (car runs))
          (else (loop (merge-pairs runs))))))

(define (partition-sort items)
  (if (null? items)
      '()
      (let ((pivot (car items)))
        (let split ((items (cdr items)) (low '()) (high '()))
          (cond ((null? items) (append (partition-sort low) (cons pivot (partition-sort high))))
                ((< (car items) pivot) (split (cdr items) (cons (car items) low) high))
                (else (split (cdr items) low (cons (car items) high))))))))

(define (median seed)
  (let* ((items (random-list 20000 seed))
         (sorted (merge-sort items <)))
    (unless (equal? sorted (partition-sort (reverse items)))
      (error "the sorts disagree" seed))
    (list-ref sorted (quotient (length sorted) 2))))

(do ((seed (read) (- seed 1))
     (total 0 (+ total (median seed))))
    ((zero? seed) (write total) (newline)))
