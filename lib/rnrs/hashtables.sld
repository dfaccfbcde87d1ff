;;; The hashtables of R6RS, which are the tables of SRFI 69. A size is only a hint, and is ignored.

(define-library (rnrs hashtables)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core) raise-expected)
          (only (schist lists) check-count)
          (srfi 69)
          (only (schist hash-tables) make-table table-mutable? freeze-table! clear-table! copy-table))
  (export make-eq-hashtable make-eqv-hashtable make-hashtable hashtable? hashtable-size
          hashtable-ref hashtable-set! hashtable-delete! hashtable-contains? hashtable-update!
          hashtable-copy hashtable-clear! hashtable-keys hashtable-entries
          hashtable-equivalence-function hashtable-hash-function hashtable-mutable?
          (rename hash equal-hash) string-hash string-ci-hash symbol-hash)
  (begin
    (define-syntax check-table
      (syntax-rules ()
        ((_ who table) (unless (hash-table? table) (raise-expected 'who "a hash table" table)))))

    (define-syntax check-mutable
      (syntax-rules ()
        ((_ who table)
         (begin
           (check-table who table)
           (unless (table-mutable? table) (raise-expected 'who "a mutable hash table" table))))))

    (define-syntax define-with-size
      (syntax-rules ()
        ((_ (name required ...) body ...)
         (define name
           (case-lambda
             ((required ...) body ...)
             ((required ... size) (check-count 'name size) (name required ...)))))))

    (define-with-size (make-eq-hashtable) (make-table 'eq eq? #f))
    (define-with-size (make-eqv-hashtable) (make-table 'eqv eqv? #f))

    (define-with-size (make-hashtable hasher same?)
      (unless (procedure? hasher) (raise-expected 'make-hashtable "a procedure" hasher))
      (make-hash-table same? hasher))

    (define (hashtable? object) (hash-table? object))

    (define (hashtable-size table)
      (check-table hashtable-size table)
      (hash-table-size table))

    (define (hashtable-ref table key default) (hash-table-ref/default table key default))
    (define (hashtable-contains? table key) (hash-table-exists? table key))

    (define (hashtable-set! table key value)
      (check-mutable hashtable-set! table)
      (hash-table-set! table key value))

    (define (hashtable-delete! table key)
      (check-mutable hashtable-delete! table)
      (hash-table-delete! table key))

    (define (hashtable-update! table key update default)
      (check-mutable hashtable-update! table)
      (hash-table-update!/default table key update default))

    (define-with-size (hashtable-clear! table)
      (check-mutable hashtable-clear! table)
      (clear-table! table))

    (define hashtable-copy
      (case-lambda
        ((table) (hashtable-copy table #f))
        ((table mutable?)
         (check-table hashtable-copy table)
         (if mutable? (copy-table table) (freeze-table! (copy-table table))))))

    (define (hashtable-keys table) (list->vector (hash-table-keys table)))

    (define (hashtable-entries table)
      (check-table hashtable-entries table)
      ;; One walk gives both, since a weak table may lose entries between two.
      (let ((pairs (list->vector (hash-table->alist table))))
        (values (vector-map car pairs) (vector-map cdr pairs))))

    (define (hashtable-equivalence-function table)
      (check-table hashtable-equivalence-function table)
      (hash-table-equivalence-function table))

    (define (hashtable-hash-function table)
      (check-table hashtable-hash-function table)
      (let ((hasher (hash-table-hash-function table)))
        (and (not (eq? hasher hash-by-identity)) hasher)))

    (define (hashtable-mutable? table)
      (check-table hashtable-mutable? table)
      (table-mutable? table))

    (define (symbol-hash symbol)
      (unless (symbol? symbol) (raise-expected 'symbol-hash "a symbol" symbol))
      (hash symbol))))
