;;; What every random program starts with.

(define-record-type point
  (make-point x y weight rank)
  point?
  (x point-x set-point-x!)
  (y point-y set-point-y!)
  (weight point-weight set-point-weight!)
  (rank point-rank))

(define (show value)
  (write (if (point? value) (vector (point-x value) (point-y value) (point-weight value)) value))
  (newline)
  value)

(define (report condition)
  (show (if (error-object? condition)
            (cons (error-object-message condition) (error-object-irritants condition))
            condition)))

(define (attempt thunk)
  (guard (condition (#t (report condition))) (thunk)))

;; The same number, which no compiler can know.
(define (opaque number) (string->number (number->string number)))

(define (few items)
  (if (> (length items) 5) (few (cdr items)) items))
