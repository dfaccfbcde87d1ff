;; Each message names the procedure that the program called.
(import (scheme base) (scheme write) (srfi 1) (srfi 69) (srfi 132))

(define-syntax show-failures
  (syntax-rules ()
    ((_ expression ...)
     (begin
       (guard (e (#t (write (cons (error-object-message e) (error-object-irritants e))) (newline)))
         expression)
       ...))))

(show-failures
  (fold + 0 '(1 . 2))
  (filter odd? #(1))
  (any even? '(1 . 2))
  (third '(1 2))
  (take '(1 2) 3)
  (drop-right '(1 2) -1)
  (last '())
  (iota 1.5)
  (hash-table-ref (make-hash-table) 'key)
  (hash-table-update! (make-hash-table) 'key -)
  (hash-table-set! '() 1 2)
  (make-hash-table 100)
  (alist->hash-table '(1))
  (list-sort '(2 1) <)
  (list-sort < #(2 1))
  (vector-sort! (vector 2 1) <)
  (vector-sort < #(2 1) 1 3)
  (vector-select! < (vector 1) 1))
