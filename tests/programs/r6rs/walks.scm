;; R6RS's walks refuse sequences of unequal lengths before they make a call.
(import (rnrs) (rnrs mutable-pairs) (prefix (only (scheme base) map) r7rs:))

(define (show . items) (write items) (newline))

(define calls 0)
(define (note . items) (set! calls (+ calls 1)) items)

(define-syntax refusers
  (syntax-rules ()
    ((_ expression ...)
     (show (guard (e ((assertion-violation? e) (condition-who e))) expression) ...))))

(define circle (list 1 2))
(set-cdr! (cdr circle) circle)

(refusers (map note '(1 2) '(1)) (map note '() '(1) '(1)) (map + '(1) '(1 2))
          (for-each note '(1) '(1 2)) (for-each note '(1) '(1) '(1) '()))
(refusers (fold-left note 0 '(1 2) '(1)) (fold-right note 0 '(1) '(1) '(1 2))
          (exists note '(1 2) '(1)) (for-all note '(1) '(1 2)))
(refusers (vector-map note '#(1) '#()) (vector-for-each note '#(1) '#(1) '#(1 2))
          (string-for-each note "ab" "a"))
(refusers (map note '(1 . 2) '(1 . 2)) (for-each note circle circle) (map note '(1 2) circle)
          (apply fold-left + 0 '((1 2 . 3))))
(show calls)

(show (map + '(1 2) '(3 4)) (map list '(1) '(2) '(3)) (fold-left list 0 '(1 2) '(3 4))
      (fold-left + 0 '(1 2)) (fold-right list 0 '(1 2) '(3 4)) (vector-map * '#(1 2) '#(3 4))
      (exists even? '(1 2 . 3)) (for-all < '(1 2) '(2 3)) (r7rs:map + '(1 2 3) circle))
