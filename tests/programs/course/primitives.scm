;; Every primitive of the course language, called directly and as a value.

(define (show . items)
  (write items)
  (newline))

(define-syntax both
  (syntax-rules ()
    [(_ (operator operand ...) ...)
     (show (cons (operator operand ...) ((vector-ref (make-vector 1 operator) 0) operand ...)) ...)]))

(both (+ 2 -5) (- 2 -5) (* -3 4) (+) (*) (- 4) (+ 1 2 3) (* 3037000499 3037000499))
(both (quotient 7 2) (quotient -7 2) (quotient 7 -2) (remainder 7 2) (remainder -7 2) (remainder 7 -2))
(both (+ 2147483647 1) (- -2147483648 1) (* 268435456 8) (quotient -9 4) (remainder -9 4))
(both (< 1 2) (< 2 2) (<= 2 2) (<= 3 2) (= 2 2) (= -2 2) (>= 2 2) (>= -3 2) (> 3 2) (> 2 2) (< 1 2 2))
(both (eq? '() '()) (eq? #f '()) (eq? 5 5) (eq? (void) (void)) (not 1))
(both (cons 1 2) (car '(1 2)) (cdr '(1 2)))
(both (make-vector 2) (make-vector 0) (vector-ref '#(a b) 1) (vector-length '#(a b)))

(for-each (lambda (x) (both (boolean? x) (fixnum? x) (null? x) (pair? x) (vector? x) (procedure? x)))
          (list #t #f 0 '() (void) '(1) '#(1) car (lambda () 1)))

(let ([pair (cons 1 2)] [v (make-vector 2)] [call (lambda (f . operands) (apply f operands))])
  (set-car! pair 3)
  (call set-cdr! pair 4)
  (vector-set! v 0 pair)
  (call vector-set! v 1 pair)
  (call set-car! (vector-ref v 0) 5)
  (call display v)
  (call newline)
  (call write "text")
  (call newline))

(show (eq? car car) (eq? + +) (eq? car cdr))
