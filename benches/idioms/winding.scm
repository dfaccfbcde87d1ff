;;; `dynamic-wind`, with and without an escape.
(import (scheme base) (scheme read) (scheme write))

(define level 0)
(define (nested thunk)
  (dynamic-wind (lambda () (set! level (+ level 1))) thunk (lambda () (set! level (- level 1)))))
(define (step i)
  (+ (nested (lambda () (nested (lambda () (+ i level)))))
     (call/cc (lambda (out) (nested (lambda () (nested (lambda () (out level)))))))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
