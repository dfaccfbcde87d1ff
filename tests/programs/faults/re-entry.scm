;; A continuation that returns twice.
(import (scheme base) (scheme write))

(define (show . items)
  (write items)
  (newline))

;; Runs `(body mark)`, and returns to its `(mark value)` twice more. Gives all three results.
(define (thrice body)
  (let ((k #f) (results '()))
    (let ((result (body (lambda (value) (call/cc (lambda (here) (set! k here) value))))))
      (set! results (cons result results))
      (if (< (length results) 3) (k (* 100 (length results))) (reverse results)))))

(define (at-two mark) (lambda (x . rest) (if (= x 2) (mark x) x)))

(show (thrice (lambda (mark) (map (at-two mark) '(1 2 3)))))
(show (thrice (lambda (mark) (map (at-two mark) '(1 2 3) '(a b c) '(a b c)))))
(show (thrice (lambda (mark) (vector-map (at-two mark) #(1 2 3)))))
(show (thrice (lambda (mark) (vector-map (at-two mark) #(1 2 3) #(a b c)))))
(show (thrice (lambda (mark) (string-map (lambda (c) (if (char=? c #\b) (integer->char (mark 66)) c)) "abc"))))
(show (thrice (lambda (mark) (vector (list 1) (mark 2) (list 3)))))
(show (thrice (lambda (mark) `(1 ,(mark 2) ,@(list 3)))))

;; An assignment is not undone.
(show (thrice (lambda (mark) (let ((n 0)) (mark 0) (set! n (+ n 1)) n))))
(show (thrice (lambda (mark) ((lambda (n) (set! n (+ n 1)) (mark 0) (set! n (* n 2)) n) 1))))

;; `let` binds afresh each time, and `letrec` assigns the same variable again.
(define (call thunk) (thunk))
(show (map call (thrice (lambda (mark) (let ((x (mark 1))) (lambda () x))))))
(show (map call (thrice (lambda (mark) (letrec ((x (mark 1)) (get (lambda () x))) get)))))

;; `letrec` evaluates every init before it assigns any, so returning to one resets the others.
(show (thrice (lambda (mark)
                (letrec ((x (call/cc (lambda (k) 0))) (y (mark 0)))
                  (set! x (+ x 1))
                  x))))
