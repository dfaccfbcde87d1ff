;; An error names the procedure that the program called, directly or through another procedure.
;; Any message that names something else is printed.
;; Too large for collector stress
(import (scheme base) (scheme char) (scheme write) (srfi 1) (srfi 69) (srfi 132) (srfi 151))

(define checked 0)

(define (check name thunk)
  (let ((prefix (string-append (symbol->string name) ": "))
        (message (guard (e (#t (error-object-message e))) (thunk) "no error")))
    (set! checked (+ checked 1))
    (unless (string=? prefix (substring (string-append message prefix) 0 (string-length prefix)))
      (write (list name message))
      (newline))))

;; Tries each call directly, as a callback's tail call, and through `map` and `apply`.
(define-syntax sweep
  (syntax-rules ()
    ((_ (operator operand ...) ...)
     (begin (begin (check 'operator (lambda () (for-each (lambda (x) (operator operand ...)) '(0))))
                   (check 'operator (lambda () (map operator (list operand) ...)))
                   (check 'operator (lambda () (apply operator (list operand ...)))))
            ...))))

;; The operand keeps its own place in the source, so the compiler knows this call by name.
(define-syntax directly
  (syntax-rules ()
    ((_ (name call) ...) (begin (check 'name (lambda () (any (lambda (x) call) '(0 0)))) ...))))

(define strings (make-hash-table string=?))

(sweep
  (even? 'a) (odd? 'a) (zero? 'a) (positive? 'a) (abs 'a) (square 'a) (inexact? 'a) (max 1 'a)
  (min 1 2 'a) (lcm 1 2 'a) (floor/ 1 'a) (truncate-quotient 1 0) (rationalize 'a 1)
  (char-numeric? 1) (char-foldcase 1) (char-ci<? #\a 1) (string<? "a" 1) (string-ci=? "a" "a" 1)
  (string 1) (string-map char-upcase 1) (string-for-each list "a" 1) (vector-map list 1)
  (vector-for-each list #(1) 1) (list-tail '(1) 2) (append '(1) 1 '()) (map 1 '(1))
  (car+cdr 1) (second '(1)) (take-right '(1) 2) (last 1) (concatenate '(1 ())) (append! 1 1 1)
  (call-with-current-continuation 1) (lset-intersection eq? '(1) 1 1) (pair-fold-right 1 0 '(1))
  (zip 1 1 1) (unzip2 '((1))) (count list 1 1) (append-map values '(1 2)) (break list 1)
  (delete 1 1) (delete-duplicates 1) (alist-delete 1 '(1)) (alist-copy 1) (list= eq? 1 1)
  (lset-adjoin eq? 1 1) (lset= eq? 1 1) (lset-union eq? '(1) 1) (lset-difference eq? '(1) 1)
  (lset-xor eq? 1 1) (reverse! 1) (filter! list 1) (map-in-order list 1) (lset-union! eq? '(1) 1)
  (hash-table-set! strings 1 1) (hash-table-ref strings "a") (hash 1 'a) (string-ci-hash 1)
  (list-stable-sort < 1) (vector-stable-sort! < 1) (vector-find-median 1 #(1) 0)
  (bitwise-nand 1 'a) (bit-swap 0 1 'a) (bit-field 'a 0 1) (list->bits 1))

(directly
  (exact-integer-sqrt (exact-integer-sqrt -1)) (negative? (negative? 'a))
  (floor-remainder (floor-remainder 1 'a)) (digit-value (digit-value 1))
  (drop-right (drop-right 1 1)) (remove! (remove! list 1)) (bitwise-orc1 (bitwise-orc1 'a 1))
  (hash-table-exists? (hash-table-exists? strings 1)) (apply (apply 1 '()))
  (call-with-values (call-with-values list 1)) (every (every list 1))
  (even? (any even? '(a))) (max (fold max 0 '(a))) (odd? (vector-map odd? #(a)))
  (car (map car '(1))) (< (list-sort < '(1 a))) (odd? (call-with-values (lambda () 'a) odd?)))

(write checked)
(newline)
