;;; Closures: parses and evaluates arithmetic with parser combinators.

(import (scheme base) (scheme read) (scheme write))

;; A parser maps a list of tokens to #f, or to a pair of a result and the tokens left.
(define (return value) (lambda (tokens) (cons value tokens)))

(define (bind parser next)
  (lambda (tokens)
    (let ((result (parser tokens)))
      (and result ((next (car result)) (cdr result))))))

(define (either first second)
  (lambda (tokens) (or (first tokens) (second tokens))))

(define (satisfying wanted?)
  (lambda (tokens) (and (pair? tokens) (wanted? (car tokens)) tokens)))

(define (token symbol) (satisfying (lambda (next) (eq? next symbol))))

(define (operator symbol procedure)
  (bind (token symbol) (lambda (ignored) (return procedure))))

(define (chain operand operators)
  (define (continue left)
    (either (bind operators
                  (lambda (combine)
                    (bind operand (lambda (right) (continue (modulo (combine left right) 10007))))))
            (return left)))
  (bind operand continue))

(define factor
  (either (satisfying number?)
          (bind (token 'open)
                (lambda (ignored)
                  (bind sum
                        (lambda (value)
                          (bind (token 'close) (lambda (ignored) (return value)))))))))

(define product (chain factor (operator 'times *)))
(define sum (chain product (either (operator 'plus +) (operator 'minus -))))

(define (sentence depth seed rest)
  (if (= depth 0)
      (cons (remainder seed 97) rest)
      (let ((right (sentence (- depth 1) (+ (* seed 3) 1) (cons 'close rest)))
            (sign (vector-ref '#(plus times minus) (remainder (+ seed depth) 3))))
        (cons 'open (sentence (- depth 1) (+ seed 7) (cons sign right))))))

(define rounds (read))
(do ((round 0 (+ round 1))
     (total 0 (+ total (car (sum (sentence 12 round '()))))))
    ((= round rounds) (write total) (newline)))
