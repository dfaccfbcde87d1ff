;;; `call/cc` as the way out of a recursive matcher.
(import (scheme base) (scheme read) (scheme write))

(define (bindings pattern form)
  (call/cc (lambda (fail)
             (let walk ((pattern pattern) (form form) (found '()))
               (cond ((eq? pattern '?) (cons form found))
                     ((not (pair? pattern)) (if (eqv? pattern form) found (fail '())))
                     ((pair? form) (walk (car pattern) (car form) (walk (cdr pattern) (cdr form) found)))
                     (else (fail '())))))))
(define patterns '#((if ? ? ?) (let ((? ?)) ?) (set! ? ?) (let ? ?)))
(define (step i) (length (bindings (vector-ref patterns (modulo i 4)) '(let ((x 1)) x))))

(define rounds (read))
(do ((i 0 (+ i 1)) (sum 0 (+ sum (step i))))
    ((= i rounds) (write sum) (newline)))
