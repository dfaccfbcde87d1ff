;; equal? looks inside pairs, vectors, strings and bytevectors, and nothing else.
(import (scheme base) (scheme write))

(define (show . items)
  (write items)
  (newline))

(define-record-type cell (make-cell content) cell? (content content))

(define (sample last)
  (list 1 (vector (string #\a) (bytevector 1 2) (vector)) (expt 10 30) 1e300 2/3 (cons 'a last)))

(show (equal? (sample 'z) (sample 'z)) (equal? (sample 'z) (sample 'y)))
(show (equal? 1 1.0) (equal? 0.0 -0.0) (equal? "a" 'a) (equal? "a" "ab") (equal? #(1) '(1)))
(show (equal? #(1 2) #(1 2 3)) (equal? #(1 2 3) #(1 2 4)) (equal? #u8(1) #u8(2)) (equal? '(1) '(1 2)))

(let ((one (make-cell 1)))
  (show (equal? (list one) (list one)) (equal? (list one) (list (make-cell 1)))))
