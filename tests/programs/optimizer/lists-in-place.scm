;; Recursion under `cons` keeps its order of effects, and a list that has been returned stays as it is.
(import (scheme base) (scheme write))

(define (show value) (write value) (newline))

(define (noisy n)
  (if (= n 0)
      (begin (display "end ") 'tail)
      (cons (begin (display n) (display " ") n) (noisy (- n 1)))))
(show (noisy 3))

(define (my-map f items)
  (if (null? items) '() (cons (f (car items)) (my-map f (cdr items)))))

;; Coming back into the middle makes a second list.
(define results '())
(define again #f)
(let ((result (my-map (lambda (n) (call/cc (lambda (k) (when (= n 2) (set! again k)) n))) '(1 2 3))))
  (set! results (cons result results))
  (when (< (length results) 3) (again (* 10 (length results)))))
(show results)

;; So does coming back from a handler.
(define (asking n)
  (if (= n 0) '() (cons (if (= n 2) (raise-continuable n) n) (asking (- n 1)))))
(set! results '())
(let ((result (with-exception-handler (lambda (n) (call/cc (lambda (k) (set! again k) 'first)))
                                      (lambda () (asking 3)))))
  (set! results (cons result results))
  (when (null? (cdr results)) (again 'second)))
(show results)

;; A failure part of the way leaves nothing behind.
(show (guard (condition (#t 'failed)) (my-map car '((1) (2) 3))))

;; The end of the list may be shared, and pairs may have grown old before their cdrs are filled.
(define (join a b) (if (null? a) b (cons (vector (car a)) (join (cdr a) b))))
(define end (list 'x))
(show (eq? (list-tail (join (make-list 3000 0) end) 3000) end))
