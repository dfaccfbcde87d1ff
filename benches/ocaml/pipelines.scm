;;; Lists: maps, filters, merge-sorts and groups random orders.

(import (scheme base) (scheme read) (scheme write))

(define (filter keep? items)
  (let loop ((items items) (kept '()))
    (cond ((null? items) (reverse kept))
          ((keep? (car items)) (loop (cdr items) (cons (car items) kept)))
          (else (loop (cdr items) kept)))))

(define (fold-left f total items)
  (if (null? items) total (fold-left f (f total (car items)) (cdr items))))

(define (merge before? xs ys)
  (cond ((null? xs) ys)
        ((null? ys) xs)
        ((before? (car ys) (car xs)) (cons (car ys) (merge before? xs (cdr ys))))
        (else (cons (car xs) (merge before? (cdr xs) ys)))))

(define (sort before? items)
  (define (pass runs)
    (if (and (pair? runs) (pair? (cdr runs)))
        (cons (merge before? (car runs) (cadr runs)) (pass (cddr runs)))
        runs))
  (let finish ((runs (map list items)))
    (cond ((null? runs) '())
          ((null? (cdr runs)) (car runs))
          (else (finish (pass runs))))))

(define (group orders)
  (cond ((null? orders) '())
        ((and (pair? (cdr orders)) (= (caar orders) (car (cadr orders))))
         (group (cons (cons (caar orders) (+ (cdar orders) (cdr (cadr orders)))) (cddr orders))))
        (else (cons (car orders) (group (cdr orders))))))

(define (randoms size seed)
  (if (= size 0) '() (cons seed (randoms (- size 1) (remainder (* seed 48271) 2147483647)))))

(define (summary size seed)
  (let* ((orders (map (lambda (n) (cons (remainder n 5003) (remainder n 997))) (randoms size seed)))
         (large (filter (lambda (order) (> (cdr order) 100)) orders))
         (totals (group (sort (lambda (a b) (< (car a) (car b))) large))))
    (fold-left (lambda (total order) (remainder (+ (* total 31) (car order) (cdr order)) 1000003))
               0
               (sort (lambda (a b) (> (cdr a) (cdr b))) totals))))

(let* ((rounds (read)) (size (read)))
  (do ((round 1 (+ round 1))
       (total 0 (+ total (summary size round))))
      ((> round rounds) (write total) (newline))))
