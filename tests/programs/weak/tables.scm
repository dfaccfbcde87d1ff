;; Weak tables under the names of Guile, MIT Scheme and SRFI 125, and tables that shrink.
(import (scheme base) (scheme write) (only (chezscheme) collect weak-cons make-guardian)
        (scheme file) (schist everyday)
        (prefix (srfi 125) srfi:) (only (srfi 128) make-default-comparator <?))

(define (show . items) (write items) (newline))
(define (fresh . items) (list-copy items))

(define key (fresh 'key))
(define value (fresh 'value))
(define (survivors table)
  (hash-table-set! table key (fresh 'lost))
  (hash-table-set! table (fresh 'lost) value)
  (hash-table-set! table 1e300 value)
  (let ((other (fresh 'loop))) (hash-table-set! table other (fresh other)))
  (collect)
  (show (hash-table-size table) (hash-table->alist table)))
(for-each survivors
          (list (make-weak-key-hash-table) (make-weak-value-hash-table) (make-eqv-hash-table)
                (make-strong-eqv-hash-table)
                (srfi:make-hash-table eqv? 'ephemeral-keys)
                (srfi:make-hash-table equal? 'weak-values)))
(let ((both (make-doubly-weak-hash-table)))
  (hash-set! both key value)
  (hash-set! both value (fresh 1))
  (hash-set! both (fresh 2) key)
  (collect)
  (let-values (((key value) (srfi:hash-table-pop! both))) (show key value (hash-count both))))

;; Hashing or ordering an object does not keep it.
(define-record-type point (make-point x) point? (x point-x))
(define ordered
  (let ((a (make-point 1)) (b (make-point 2)))
    (hash-by-identity a)
    (<? (make-default-comparator) a b)
    (list (weak-cons a '()) (weak-cons b '()))))
(collect)
(show ordered)

;; A port that a guardian hands back is still open.
(define guardian (make-guardian))
(guardian (open-output-file "guarded"))
(collect)
(show (output-port-open? (guardian)))

;; A walk goes on rightly when its deletions make the table shrink.
(define table (make-equal-hash-table))
(do ((i 0 (+ i 1))) ((= i 200)) (hash-table-set! table (if (odd? i) i (fresh i)) i))
(define visited '())
(hash-table-walk table
                 (lambda (key i)
                   (set! visited (cons i visited))
                   (when (eqv? i 0)
                     (do ((j 1 (+ j 1))) ((= j 197)) (hash-table-delete! table (if (odd? j) j (list j))))
                     (hash-table-delete! table 199)
                     (hash-table-set! table '(198) 'changed))))
(show (reverse visited) (hash-table->alist table))

;; What Guile's and Racket's procedures return.
(let ((guile (make-hash-table)) (racket (make-hash '((a . 1)))))
  (show (hash-set! guile 'a 1) (hashq-set! guile 'b 2) (hash-remove! guile 'a) (hashv-remove! guile 9)
        (eq? (hash-ref guile 'c car) car)
        (hash-ref racket 'a) (hash-ref racket 'c (lambda () 'called)) (hash-set! racket 'c 3)))

(let ((symbol (gensym)))
  (show symbol (eq? symbol 'g%1) (eq? symbol (string->symbol (symbol->string symbol))) (gensym 'x)))
