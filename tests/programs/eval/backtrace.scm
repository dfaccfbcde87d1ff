;; An error in a loaded library has its places, and so has each call that led to it.
;; Too large for collector stress
(call-with-output-file "shapes.scm"
  (lambda (port)
    (write-string "(define-library (shapes) (export area) (import (scheme base))
  (begin (define (area shape) (* 2 (side shape)))
         (define (side shape) (list-ref shape 1))))
(import (shapes))
(define (total shapes)
  (if (null? (cdr shapes)) (- (area (car shapes))) (+ 1 (total (cdr shapes)))))
(guard (raised ((string? raised) raised))
  (display (total '((a 1) (b 2) (c)))))" port)))
(load (string-copy "shapes.scm"))
(display "not reached")
