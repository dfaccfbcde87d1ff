;;; Continuations. `choose` returns one of its options, and if the program later calls `fail`,
;;; it returns again with the next. So a search can be written as if every guess were right.

(import (scheme base) (scheme write) (srfi 1))

;; The continuation of each choice that has options left, newest first.
(define choices '())

(define (fail)
  (when (null? choices) (error "there is no solution"))
  (let ((retry (car choices)))
    (set! choices (cdr choices))
    (retry #f)))

(define (choose options)
  (cond ((null? options) (fail))
        ((call/cc (lambda (retry) (set! choices (cons retry choices)) #t)) (car options))
        (else (choose (cdr options)))))

;; `placed` holds the column of the queen in each row above, nearest first.
(define (attacked? column placed)
  (any (lambda (other distance) (memv (abs (- column other)) (list 0 distance)))
       placed
       (iota (length placed) 1)))

(define (queens size)
  (let place ((placed '()))
    (if (= (length placed) size)
        (reverse placed)
        (let ((column (choose (iota size))))
          (when (attacked? column placed) (fail))
          (place (cons column placed))))))

(define (draw columns)
  (for-each (lambda (column)
              (let ((row (make-string (length columns) #\.)))
                (string-set! row column #\Q)
                (display row)
                (newline)))
            columns))

(draw (queens 8))
