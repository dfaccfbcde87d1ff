;;; Closures: parser combinators evaluate random arithmetic.

(import (scheme base) (scheme read) (scheme write))

;; A parser takes a list of characters, and gives #f or a value and the characters that are left.
(define (return value) (lambda (input) (cons value input)))

(define (bind parse next)
  (lambda (input)
    (let ((found (parse input)))
      (and found ((next (car found)) (cdr found))))))

(define (either first second) (lambda (input) (or (first input) (second input))))

(define (satisfy test)
  (lambda (input) (and (pair? input) (test (car input)) (cons (car input) (cdr input)))))

(define (literal wanted) (satisfy (lambda (c) (char=? c wanted))))

(define (many parse) (lambda (input) ((either (several parse) (return '())) input)))

(define (several parse)
  (bind parse (lambda (first) (bind (many parse) (lambda (rest) (return (cons first rest)))))))

(define (chain operand operator)
  (define (more left)
    (either (bind operator (lambda (f) (bind operand (lambda (right) (more (f left right))))))
            (return left)))
  (bind operand more))

(define (operator c f)
  (bind (literal c) (lambda (_) (return (lambda (a b) (remainder (f a b) 1000003))))))

(define (fold-left f total items)
  (if (null? items) total (fold-left f (f total (car items)) (cdr items))))

(define number
  (let ((add-digit (lambda (total c) (- (+ (* total 10) (char->integer c)) 48))))
    (bind (several (satisfy (lambda (c) (char<=? #\0 c #\9))))
          (lambda (digits) (return (fold-left add-digit 0 digits))))))

(define (sum input) ((chain product (either (operator #\+ +) (operator #\- -))) input))

(define (product input) ((chain factor (operator #\* *)) input))

(define (factor input)
  ((either number
           (bind (literal #\()
                 (lambda (_)
                   (bind sum (lambda (value) (bind (literal #\)) (lambda (_) (return value))))))))
   input))

(define seed 1)

(define (random limit)
  (set! seed (remainder (* seed 48271) 2147483647))
  (remainder seed limit))

(define (generate depth rest)
  (define (digit) (integer->char (+ 48 (random 10))))
  (define (digits n rest) (if (= n 0) rest (digits (- n 1) (cons (digit) rest))))
  (define (operation rest)
    (let ((right (generate (- depth 1) rest)))
      (generate (- depth 1) (cons (string-ref "+-*" (random 3)) right))))
  (cond ((= depth 0) (digits (+ 1 (random 4)) rest))
        ((= (random 2) 0) (cons #\( (operation (cons #\) rest))))
        (else (operation rest))))

(let* ((rounds (read)) (text (generate (read) '())))
  (let loop ((round 0) (total 0))
    (if (= round rounds)
        (write total)
        (let ((found (sum text)))
          (if (and found (null? (cdr found)))
              (loop (+ round 1) (+ total (car found)))
              (error "no parse")))))
  (newline))
