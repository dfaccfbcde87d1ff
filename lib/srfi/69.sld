;;; SRFI 69: hash tables. `(schist hash-tables)` says how they are stored.
;;;
;;; Every walk visits the keys in the order they were added.

(define-library (srfi 69)
  (import (scheme base)
          (scheme case-lambda)
          (only (scheme char) string-ci=?)
          (prefix (only (schist core) raise-expected string-hash string-ci-hash fixnum?) core:)
          (only (schist lists) list-start if-pair)
          (schist hash-tables))
  (export make-hash-table hash-table? alist->hash-table
          hash-table-equivalence-function (rename hash-function-of hash-table-hash-function)
          hash-table-ref hash-table-ref/default hash-table-set! hash-table-delete!
          hash-table-exists? hash-table-update! hash-table-update!/default
          hash-table-size hash-table-keys hash-table-values hash-table-walk hash-table-fold
          hash-table->alist hash-table-copy hash-table-merge!
          hash string-hash string-ci-hash hash-by-identity)
  (begin
    (define-syntax check-table
      (syntax-rules ()
        ((_ who table)
         (unless (hash-table? table) (core:raise-expected 'who "a hash table" table)))))

    ;;; Hash functions

    (define-syntax bounded
      (syntax-rules ()
        ((_ unbounded)
         (case-lambda
           ((key) (unbounded key))
           ((key bound) (modulo (unbounded key) bound))))))

    (define hash (bounded stable-hash))
    (define string-hash (bounded core:string-hash))
    (define string-ci-hash (bounded core:string-ci-hash))
    (define hash-by-identity (bounded identity-number))

    ;; A table that is given `hash-by-identity` uses addresses and never calls it. Any other caller
    ;; needs a number that outlasts a collection, so the object gets one for as long as it lives.
    (define identity-numbers #f)
    (define identities-numbered 0)

    (define (identity-number key)
      (cond ((or (number? key) (symbol? key) (char? key)) (stable-hash key))
            (else
             (unless identity-numbers (set! identity-numbers (make-notes)))
             (let ((entry (find-entry identity-numbers key #f)))
               (cond (entry (entry-value (table-entries identity-numbers) entry))
                     (else (set! identities-numbered (+ identities-numbered 1))
                           (add-entry! identity-numbers key #f identities-numbered)
                           identities-numbered))))))

    ;;; Making tables

    (define (default-hash same?)
      (cond ((or (eq? same? eq?) (eq? same? eqv?)) hash-by-identity)
            ((eq? same? string=?) string-hash)
            ((eq? same? string-ci=?) string-ci-hash)
            (else hash)))

    (define (hash-function-of table) (or (hash-table-hash-function table) hash-by-identity))

    (define (kind-for same? hasher)
      (cond ((eq? same? eq?) 'eq)
            ((or (eq? same? eqv?) (eq? hasher hash-by-identity)) 'eqv)
            ((eq? hasher string-hash) 'string)
            ((and (eq? same? equal?) (eq? hasher hash)) 'equal)
            (else 'custom)))

    ;; The SRFI leaves further arguments to each implementation. A size is only a hint.
    (define make-hash-table
      (case-lambda
        (() (make-table 'equal equal? hash))
        ((same?) (make-hash-table same? (default-hash same?)))
        ((same? hasher . ignored)
         (unless (procedure? same?) (core:raise-expected 'make-hash-table "a procedure" same?))
         (let ((hasher (if (core:fixnum? hasher) (default-hash same?) hasher)))
           (unless (procedure? hasher) (core:raise-expected 'make-hash-table "a procedure" hasher))
           (make-table (kind-for same? hasher) same? hasher)))))

    (define (alist->hash-table alist . options)
      (let ((table (apply make-hash-table options)))
        (let loop ((rest (list-start 'alist->hash-table alist)))
          (if-pair ('alist->hash-table rest)
            (begin
              (unless (pair? (car rest))
                (core:raise-expected 'alist->hash-table "a list of pairs" rest))
              (adjoin! table (caar rest) (cdar rest))
              (loop (cdr rest)))
            table))))

    (define (adjoin! table key value)
      (let ((hash (content-hash table key)))
        (unless (find-entry table key hash) (add-entry! table key hash value))))

    ;; Other implementations take a second argument that asks for a mutable copy. All are.
    (define (hash-table-copy table . ignored)
      (check-table hash-table-copy table)
      (copy-table table))

    ;;; Single keys

    (define (entry-for table key) (find-entry table key (content-hash table key)))

    (define (missing who key) (core:raise-expected who "a key that is in the table" key))

    (define hash-table-ref
      (case-lambda
        ((table key)
         (check-table hash-table-ref table)
         (let ((entry (entry-for table key)))
           (if entry (entry-value (table-entries table) entry) (missing 'hash-table-ref key))))
        ((table key fail)
         (check-table hash-table-ref table)
         (let ((entry (entry-for table key)))
           (if entry (entry-value (table-entries table) entry) (fail))))
        ((table key fail succeed)
         (check-table hash-table-ref table)
         (let ((entry (entry-for table key)))
           (if entry (succeed (entry-value (table-entries table) entry)) (fail))))))

    (define (hash-table-ref/default table key default)
      (check-table hash-table-ref/default table)
      (let ((entry (entry-for table key)))
        (if entry (entry-value (table-entries table) entry) default)))

    (define (hash-table-exists? table key)
      (check-table hash-table-exists? table)
      (and (entry-for table key) #t))

    (define (store! table key hash value)
      (let ((entry (find-entry table key hash)))
        (if entry
            (set-entry-value! (table-entries table) entry value)
            (add-entry! table key hash value))))

    (define (hash-table-set! table key value)
      (check-table hash-table-set! table)
      (store! table key (content-hash table key) value))

    (define (hash-table-delete! table key)
      (check-table hash-table-delete! table)
      (let ((entry (entry-for table key)))
        (when entry (remove-entry! table entry))))

    ;; `update` may change the table, so the entry found before it ran may be gone after.
    (define-syntax update-with!
      (syntax-rules ()
        ((_ table key update default)
         (let* ((hash (content-hash table key))
                (entry (find-entry table key hash))
                (entries (table-entries table))
                (value (update (if entry (entry-value entries entry) default))))
           (if (and entry (eq? entries (table-entries table)) (entry-live? entries entry))
               (set-entry-value! entries entry value)
               (store! table key hash value))))))

    (define hash-table-update!
      (case-lambda
        ((table key update)
         (hash-table-update! table key update (lambda () (missing 'hash-table-update! key))))
        ((table key update fail)
         (check-table hash-table-update! table)
         (update-with! table key update (fail)))))

    (define (hash-table-update!/default table key update default)
      (check-table hash-table-update!/default table)
      (update-with! table key update default))

    ;;; Whole tables

    (define (hash-table-fold table combine seed)
      (check-table hash-table-fold table)
      (let ((entries (table-entries table))
            (end (table-end table)))
        (do ((entry 0 (+ entry entry-size))
             (result seed (if-present ((now place) table entries entry)
                            (combine (entry-key now place) (entry-value now place) result)
                            result)))
            ((>= entry end) result))))

    (define (hash-table-walk table visit)
      (check-table hash-table-walk table)
      (let ((entries (table-entries table))
            (end (table-end table)))
        (do ((entry 0 (+ entry entry-size)))
            ((>= entry end))
          (if-present ((now place) table entries entry)
            (visit (entry-key now place) (entry-value now place))
            #f))))

    (define (gather table item)
      (let ((entries (table-entries table)))
        (do ((entry (- (table-end table) entry-size) (- entry entry-size))
             (items '() (if (entry-live? entries entry)
                            (cons (item (entry-key entries entry) (entry-value entries entry))
                                  items)
                            items)))
            ((< entry 0) items))))

    (define (hash-table-keys table)
      (check-table hash-table-keys table)
      (gather table (lambda (key value) key)))

    (define (hash-table-values table)
      (check-table hash-table-values table)
      (gather table (lambda (key value) value)))

    (define (hash-table->alist table)
      (check-table hash-table->alist table)
      (gather table cons))

    ;; Where both have a key, the value in `other` wins.
    (define (hash-table-merge! table other)
      (check-table hash-table-merge! table)
      (check-table hash-table-merge! other)
      (hash-table-walk other (lambda (key value) (hash-table-set! table key value)))
      table)))
