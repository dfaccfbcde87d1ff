;;; Continuation-passing style: a backtracking matcher of regular expressions over symbols.

(import (scheme base) (scheme read) (scheme write))

(define (match pattern input succeed fail)
  (if (symbol? pattern)
      (if (and (pair? input) (eq? (car input) pattern))
          (succeed (cdr input) fail)
          (fail))
      (case (car pattern)
        ((sequence) (match-all (cdr pattern) input succeed fail))
        ((choice) (match-any (cdr pattern) input succeed fail))
        ((repeat) (match-many (cadr pattern) input succeed fail))
        (else (error "unknown pattern" pattern)))))

(define (match-all patterns input succeed fail)
  (if (null? patterns)
      (succeed input fail)
      (match (car patterns) input
             (lambda (rest retry) (match-all (cdr patterns) rest succeed retry))
             fail)))

(define (match-any patterns input succeed fail)
  (if (null? patterns)
      (fail)
      (match (car patterns) input succeed
             (lambda () (match-any (cdr patterns) input succeed fail)))))

(define (match-many pattern input succeed fail)
  (match pattern input
         (lambda (rest retry) (match-many pattern rest succeed retry))
         (lambda () (succeed input fail))))

(define (count-matches pattern input)
  (let ((count 0))
    (match pattern input
           (lambda (rest retry)
             (when (null? rest) (set! count (+ count 1)))
             (retry))
           (lambda () count))))

(define (alternating length)
  (if (= length 0) '(c) (cons 'a (cons 'b (alternating (- length 1))))))

(write (count-matches '(sequence (repeat (choice a b (sequence a b) (sequence b c))) (repeat c))
                      (alternating (read))))
(newline)
