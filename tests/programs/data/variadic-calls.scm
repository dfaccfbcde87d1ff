;; The edges of the quick ways to gather, spread and count arguments.
(import (scheme base) (scheme case-lambda) (scheme lazy) (scheme write)
        (only (srfi 1) fold fold-right iota reduce) (only (srfi 132) list-sort))

(define (show . items) (write items) (newline))
(define-syntax failure
  (syntax-rules ()
    ((_ expression) (show (guard (e (#t (error-object-message e))) expression)))))

(define choose
  (case-lambda ((a) 'one) (() 'none) ((a b c) 'three) ((a b) 'two) ((a b c d e . rest) rest)))
(for-each (lambda (count)
            (show (apply list (iota count))
                  (apply (lambda (a b c d e f . rest) (cons f rest)) (iota (+ count 6)))
                  (apply choose (iota count))))
          '(0 1 2 3 5 6 7 8 9))
(failure (apply choose (iota 4)))
(show (guard (e (#t 'refused)) (apply (case-lambda) '())))
(failure (apply list '(1 . 2)))
(failure (apply list '(1 2 3 4 5 6 7 . 8)))

(for-each (lambda (items)
            (show (apply + items) (apply * items) (apply max items) (apply min 2 items)))
          '((3) (-0.0) (1 2.0) (0 1.5) (1/2 3) (1 +nan.0) (1152921504606846975 8 -8)))
(show (apply + '()) (apply * '()) (let ((+ -)) (apply + '(5 1))))
(failure (apply + '(1 a)))
(failure (apply + '(a . 1)))
(failure (apply max '()))
(failure (apply max '(a)))

(show (fold - 0 '(1 2 3 4)) (fold-right - 0 '(1 2 3 4)) (reduce max 0 '(1 3.0 2))
      (map * '(1 2) '(3 4 5)) (vector-map min '#(1 5) '#(4 2)) (map list '(1 2) '(3 4) '(5)))
(failure (fold max 0 '(a)))
(failure (map + '(1) '(a)))
(failure (map list '(1 2) '(3 4) '(5 . 6)))
(show (list-sort < '(3 1/2 2 9 -1 2.5 8 7)) (list-sort > (iota 9)))

;; The first value that a promise is given stays.
(define count 0)
(define promise
  (delay (begin (set! count (+ count 1)) (if (< count 3) (+ (force promise) 1) count))))
(show (force promise) (force (delay (cons 1 2))) (force (delay-force (delay 4))))
