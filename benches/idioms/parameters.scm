;;; `parameterize`, and reading parameters.
(import (scheme base) (scheme read) (scheme write))

(define depth (make-parameter 0))
(define width (make-parameter 10 (lambda (n) (max n 1))))
(define (walk n)
  (if (= n 0) (+ (depth) (width)) (parameterize ((depth (+ (depth) 1))) (+ 1 (walk (- n 1))))))
(define (step i) (parameterize ((width i) (depth 1)) (walk 5)))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
