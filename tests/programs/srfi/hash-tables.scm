;; Every procedure of SRFI 69.
(import (scheme base) (scheme char) (scheme write) (srfi 69))

(define (show . items)
  (write items)
  (newline))

(define-record-type point (make-point x) point? (x point-x))

(define table (alist->hash-table '((a . 1) ("b" . 2) ((c #(d)) . 3) (a . ignored) (1.5 . 4))))
(show (hash-table? table) (hash-table? '()) (hash-table-size table))
(show (hash-table-ref table 'a) (hash-table-ref table (string #\b)) (hash-table-ref table (list 'c (vector 'd))))
(show (hash-table-ref table 'z (lambda () 'none)) (hash-table-ref/default table (/ 3. 2) #f))
(hash-table-set! table 'a 10)
(hash-table-delete! table "b")
(hash-table-delete! table 'absent)
(hash-table-update! table 'a -)
(hash-table-update! table 'new list (lambda () 0))
(hash-table-update!/default table 'newer list 1)
(show (hash-table-exists? table "b") (hash-table-exists? table 'new))
(show (hash-table-keys table) (hash-table-values table) (hash-table->alist table))
(show (hash-table-fold table (lambda (key value keys) (cons key keys)) '()))
(show (eq? (hash-table-equivalence-function table) equal?) (eq? (hash-table-hash-function table) hash))

(let ((copy (hash-table-copy table)))
  (hash-table-walk copy (lambda (key value) (when (symbol? key) (hash-table-delete! copy key))))
  (show (hash-table-size table) (hash-table->alist copy))
  (hash-table-walk (hash-table-merge! copy (alist->hash-table '((1.5 . x) (#\y . y)))) show))

;; Each key is added twice, and the equivalence decides whether that makes one entry or two.
(define (keys)
  (list 7 -7 #\a '() (string #\s) (list 1) (bytevector 1) (make-point 1)
        (expt 10 (string->number "30")) (string->number "1e100") (string->number "1/3")))

(for-each (lambda (same?)
            (let ((table (make-hash-table same?)))
              (for-each (lambda (key) (hash-table-update!/default table key (lambda (n) (+ n 1)) 0))
                        (append (keys) (keys)))
              (show (hash-table-values table))))
          (list eq? eqv? equal?))

(define (lookup key alist . options)
  (hash-table-ref/default (apply alist->hash-table alist options) key #f))

(show (lookup "KEY" '(("key" . 1)) string=?)
      (lookup "KEY" '(("key" . 1)) string-ci=?)
      (lookup "key" '(("key" . 1)) string=? string-hash 100)
      (lookup 13 '((3 . 1)) (lambda (a b) (= (modulo a 10) (modulo b 10))) (lambda (n) (modulo n 10))))

(let ((p (make-point 1)))
  (show (lookup (list p) `(((,p) . 1))
                (lambda (a b) (eq? (car a) (car b)))
                (lambda (key bound) (hash-by-identity (car key) bound)))))

(show (= (hash (list "a" 1)) (hash (list "a" 1))) (= (string-ci-hash "Ab") (string-ci-hash "aB"))
      (< -1 (hash 'a 5) 5) (< -1 (string-hash "abc" 5) 5) (< -1 (hash-by-identity table 5) 5))

;; An update that removes its own key, and one that makes the table grow.
(let ((table (alist->hash-table '((a . 1)))))
  (hash-table-update! table 'a (lambda (n) (hash-table-delete! table 'a) (+ n 1)))
  (hash-table-update! table 'a (lambda (n) (do ((i 0 (+ i 1))) ((= i 50) (+ n 1)) (hash-table-set! table i i))))
  (show (hash-table-ref table 'a) (hash-table-size table)))
