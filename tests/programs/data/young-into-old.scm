;; Bulk stores of new objects into old vectors survive later collections.
(import (scheme base) (scheme write))

(define (show . items)
  (write items)
  (newline))

(define latest #f)

;; Allocates more than the nursery holds, so that whatever is live moves.
(define (churn)
  (do ((i 0 (+ i 1))) ((= i 400))
    (set! latest (make-vector 12000 i))))

(define (check size)
  (let ((old (make-vector size #f)))
    (churn)
    (vector-fill! old (list 'filled size) 1 3)
    (churn)
    (vector-copy! old (- size 2) (vector (list 'copied size) (make-string 2 #\s)))
    (churn)
    (show (vector-copy old 0 4) (vector-copy old (- size 3)))))

(check 8)
(check 100000)

;; A large vector is born old, though what it is made from is young.
(let ((made (make-vector 100000 (list 'made (vector-length latest))))
      (joined (vector-append (make-vector 20000 (list 'left)) (make-vector 20000 (list 'right))))
      (listed (list->vector (make-list 40000 (string #\l)))))
  (churn)
  (show (vector-ref made 99999) (vector-copy joined 19999 20001) (vector-ref listed 39999)))
