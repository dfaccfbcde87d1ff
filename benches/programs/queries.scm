;;; Higher-order list work: maps, filters, folds and groups a table of sales.

(import (scheme base) (scheme cxr) (scheme read) (scheme write))

(define (filter keep? items)
  (cond ((null? items) '())
        ((keep? (car items)) (cons (car items) (filter keep? (cdr items))))
        (else (filter keep? (cdr items)))))

(define (fold combine result items)
  (if (null? items) result (fold combine (combine (car items) result) (cdr items))))

(define (range from to)
  (if (>= from to) '() (cons from (range (+ from 1) to))))

(define (append-map procedure items) (apply append (map procedure items)))

(define (group-by key items)
  (fold (lambda (item groups)
          (let ((group (assv (key item) groups)))
            (cond (group (set-cdr! group (cons item (cdr group))) groups)
                  (else (cons (list (key item) item) groups)))))
        '()
        items))

(define shop car)
(define price cadr)
(define quantity caddr)

(define (sales year)
  (append-map (lambda (day)
                (map (lambda (shop)
                       (list shop (modulo (* (+ day year) (+ shop 17)) 101) (modulo (+ day shop) 7)))
                     (range 0 10)))
              (range 0 365)))

(define (revenue rows) (fold + 0 (map * (map price rows) (map quantity rows))))

(define (best-revenue year)
  (let* ((large (filter (lambda (row) (> (quantity row) 1)) (sales year)))
         (groups (group-by shop large)))
    (apply max (map (lambda (group) (revenue (cdr group))) groups))))

(let ((total 0))
  (for-each (lambda (year) (set! total (+ total (best-revenue year)))) (range 0 (read)))
  (write total)
  (newline))
