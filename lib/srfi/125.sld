;;; SRFI 125: hash tables. They are SRFI 69's, and so is each procedure that means the same there.

(define-library (srfi 125)
  (import (scheme base)
          (scheme case-lambda)
          (only (scheme char) char-ci=? string-ci=?)
          (only (schist core) raise-expected)
          (only (schist lists) list-start if-pair)
          (only (schist default-order) default=? default-content-hash)
          (except (schist hash-tables) hash-table-hash-function)
          (only (srfi 69)
                hash-table-ref hash-table-ref/default hash-table-exists? hash-table-keys
                hash-table-values hash-table-walk hash-table->alist hash-by-identity
                hash-table-hash-function)
          (prefix (only (srfi 69) hash hash-table-set! hash-table-update!
                        hash-table-update!/default hash-table-fold)
                  plain:)
          (except (srfi 128) hash-bound))
  (export make-hash-table hash-table hash-table-unfold alist->hash-table
          hash-table? (rename hash-table-exists? hash-table-contains?) hash-table-exists?
          hash-table-empty? hash-table=? hash-table-mutable? hash-table-ref hash-table-ref/default
          hash-table-set! hash-table-delete! hash-table-intern! hash-table-update!
          hash-table-update!/default hash-table-pop! hash-table-clear!
          hash-table-size hash-table-keys hash-table-values hash-table-entries hash-table-find
          hash-table-count hash-table-map hash-table-for-each hash-table-walk hash-table-map!
          hash-table-map->list hash-table-fold hash-table-prune!
          hash-table-copy hash-table-empty-copy hash-table->alist
          hash-table-union! (rename hash-table-union! hash-table-merge!)
          hash-table-intersection! hash-table-difference! hash-table-xor!
          hash string-hash string-ci-hash hash-by-identity
          hash-table-equivalence-function hash-table-hash-function)
  (begin
    (define-syntax check-table
      (syntax-rules ()
        ((_ who table) (unless (hash-table? table) (raise-expected 'who "a hash table" table)))))

    (define-syntax check-mutable
      (syntax-rules ()
        ((_ who table)
         (unless (and (hash-table? table) (table-mutable? table)) (not-mutable 'who table)))))

    (define (not-mutable who table)
      (if (hash-table? table)
          (raise-expected who "a mutable hash table, such as (hash-table-copy table #t)" table)
          (raise-expected who "a hash table" table)))

    (define hash
      (case-lambda
        ((key) (default-hash key))
        ((key bound) (modulo (default-hash key) bound))))

    ;;; Making tables

    (define (compares-identity? same?)
      (or (eq? same? eq?) (eq? same? symbol=?) (eq? same? char=?) (eq? same? boolean=?)))

    (define (hash-function-for who same?)
      (cond ((or (compares-identity? same?) (eq? same? eqv?)) hash-by-identity)
            ((or (eq? same? equal?) (eq? same? default=?) (eq? same? =)) hash)
            ((eq? same? string=?) string-hash)
            ((eq? same? string-ci=?) string-ci-hash)
            ((eq? same? char-ci=?) char-ci-hash)
            (else (raise-expected who "a hash function to go with the equality predicate" same?))))

    ;; A standard hash function gives way to the table's own, and the program's is called.
    (define (fastest-table same? hasher)
      (define (of-kind kind) (make-table kind same? hasher))
      (cond ((compares-identity? same?) (of-kind 'eq))
            ((eq? same? eqv?) (of-kind 'eqv))
            ((not (memq hasher (list default-hash hash plain:hash string-hash number-hash)))
             (of-kind 'custom))
            ((eq? same? equal?) (of-kind 'equal))
            ((eq? same? string=?) (of-kind 'string))
            ((or (eq? same? default=?) (eq? same? =))
             (make-table-with 'custom default-content-hash same? hasher))
            (else (of-kind 'custom))))

    ;; A size among the `options` is only a hint.
    (define (table-for who comparison options)
      (define (make same? hasher)
        (weaken-as-asked! (fastest-table same? (or hasher (hash-function-for who same?))) options))
      (cond ((comparator? comparison)
             (make (comparator-equality-predicate comparison)
                   (and (comparator-hashable? comparison) (comparator-hash-function comparison))))
            ((procedure? comparison)
             (make comparison (and (pair? options) (procedure? (car options)) (car options))))
            (else (raise-expected who "a comparator or an equality predicate" comparison))))

    (define (weaken-as-asked! table options)
      (define (hold weak ephemeral other-ephemeral)
        (cond ((or (memq weak options) (memq ephemeral options)) 'weak)
              ((memq other-ephemeral options) 'dependent)
              (else 'strong)))
      (let ((keys (hold 'weak-keys 'ephemeral-keys 'ephemeral-values))
            (values (hold 'weak-values 'ephemeral-values 'ephemeral-keys)))
        (if (or (eq? keys 'weak) (eq? values 'weak)) (weaken-table! table keys values) table)))

    (define make-hash-table
      (case-lambda
        (() (make-table 'equal equal? hash))
        ((comparison . options) (table-for 'make-hash-table comparison options))))

    (define (store-all! who table keys-and-values)
      (do ((rest keys-and-values (cddr rest)))
          ((null? rest))
        (when (null? (cdr rest)) (raise-expected who "a value after the last key" (car rest))))
      (do ((rest keys-and-values (cddr rest)))
          ((null? rest))
        (plain:hash-table-set! table (car rest) (cadr rest))))

    (define (hash-table comparator . keys-and-values)
      (let ((table (table-for 'hash-table comparator '())))
        (store-all! 'hash-table table keys-and-values)
        (unless (= (* 2 (hash-table-size table)) (length keys-and-values))
          (raise-expected 'hash-table "each key only once" keys-and-values))
        (freeze-table! table)))

    ;; The table is filled after the last call, so a continuation may return from one twice.
    (define (hash-table-unfold stop? mapper successor seed comparator . options)
      (do ((pairs '() (cons (call-with-values (lambda () (mapper seed)) cons) pairs))
           (seed seed (successor seed)))
          ((stop? seed)
           (let ((table (table-for 'hash-table-unfold comparator options)))
             (for-each (lambda (pair) (plain:hash-table-set! table (car pair) (cdr pair)))
                       (reverse pairs))
             table))))

    (define (adjoin! table key value)
      (let ((hash (content-hash table key)))
        (unless (find-entry table key hash) (add-entry! table key hash value))))

    (define alist->hash-table
      (case-lambda
        ((alist) (alist->hash-table alist equal?))
        ((alist comparison . options)
         (let ((table (table-for 'alist->hash-table comparison options)))
           (let loop ((rest (list-start 'alist->hash-table alist)))
             (if-pair ('alist->hash-table rest)
               (begin
                 (unless (pair? (car rest))
                   (raise-expected 'alist->hash-table "a list of pairs" rest))
                 (adjoin! table (caar rest) (cdar rest))
                 (loop (cdr rest)))
               table))))))

    (define hash-table-copy
      (case-lambda
        ((table) (hash-table-copy table #f))
        ((table mutable?)
         (check-table hash-table-copy table)
         (if mutable? (copy-table table) (freeze-table! (copy-table table))))))

    (define (hash-table-empty-copy table)
      (check-table hash-table-empty-copy table)
      (empty-table-like table))

    (define (hash-table-mutable? table)
      (check-table hash-table-mutable? table)
      (table-mutable? table))

    (define (hash-table-empty? table)
      (check-table hash-table-empty? table)
      (eq? (hash-table-size table) 0))

    ;;; Single keys

    (define hash-table-set!
      (case-lambda
        ((table key value)
         (check-mutable hash-table-set! table)
         (plain:hash-table-set! table key value))
        ((table . keys-and-values)
         (check-mutable hash-table-set! table)
         (store-all! 'hash-table-set! table keys-and-values))))

    ;; Gives the number of entries removed.
    (define (delete! table key)
      (let ((entry (find-entry table key (content-hash table key))))
        (cond (entry (remove-entry! table entry) 1)
              (else 0))))

    (define hash-table-delete!
      (case-lambda
        ((table key)
         (check-mutable hash-table-delete! table)
         (delete! table key))
        ((table . keys)
         (check-mutable hash-table-delete! table)
         (do ((keys keys (cdr keys))
              (count 0 (+ count (delete! table (car keys)))))
             ((null? keys) count)))))

    (define (hash-table-intern! table key fail)
      (check-mutable hash-table-intern! table)
      (let ((entry (find-entry table key (content-hash table key))))
        (if entry
            (entry-value (table-entries table) entry)
            (let ((value (fail)))
              (plain:hash-table-set! table key value)
              value))))

    (define hash-table-update!
      (case-lambda
        ((table key update)
         (check-mutable hash-table-update! table)
         (plain:hash-table-update! table key update))
        ((table key update fail)
         (check-mutable hash-table-update! table)
         (plain:hash-table-update! table key update fail))
        ((table key update fail succeed)
         (check-mutable hash-table-update! table)
         (plain:hash-table-set! table key (update (hash-table-ref table key fail succeed))))))

    (define (hash-table-update!/default table key update default)
      (check-mutable hash-table-update!/default table)
      (plain:hash-table-update!/default table key update default))

    (define (hash-table-pop! table)
      (check-mutable hash-table-pop! table)
      (let* ((entry (or (oldest-entry table)
                        (raise-expected 'hash-table-pop! "a hash table that is not empty" table)))
             (key (entry-key (table-entries table) entry))
             (value (entry-value (table-entries table) entry)))
        (remove-entry! table entry)
        (values key value)))

    (define (hash-table-clear! table)
      (check-mutable hash-table-clear! table)
      (clear-table! table))

    ;;; Whole tables

    (define (hash-table-entries table)
      (check-table hash-table-entries table)
      ;; One walk gives both, since a weak table may lose entries between two.
      (let ((pairs (hash-table->alist table)))
        (values (map car pairs) (map cdr pairs))))

    (define (search match table)
      (let ((entries (table-entries table))
            (end (table-end table)))
        (let loop ((entry 0))
          (and (< entry end)
               (or (if-present ((now place) table entries entry)
                     (match (entry-key now place) (entry-value now place))
                     #f)
                   (loop (+ entry entry-size)))))))

    (define (hash-table-find match table fail)
      (check-table hash-table-find table)
      (or (search match table) (fail)))

    (define (hash-table=? comparator table other)
      (check-table hash-table=? table)
      (check-table hash-table=? other)
      (let ((same? (comparator-equality-predicate comparator)))
        (define (differs? key value)
          (let ((entry (find-entry other key (content-hash other key))))
            (not (and entry (same? value (entry-value (table-entries other) entry))))))
        (and (= (hash-table-size table) (hash-table-size other))
             (not (search differs? table)))))

    (define (hash-table-fold first second third)
      (cond ((hash-table? first) (plain:hash-table-fold first second third))
            (else (check-table hash-table-fold third)
                  (plain:hash-table-fold third first second))))

    (define (hash-table-count match? table)
      (check-table hash-table-count table)
      (plain:hash-table-fold table
                             (lambda (key value count) (if (match? key value) (+ count 1) count))
                             0))

    (define (hash-table-map->list procedure table)
      (check-table hash-table-map->list table)
      (reverse (plain:hash-table-fold table
                                      (lambda (key value items) (cons (procedure key value) items))
                                      '())))

    (define (hash-table-for-each first second)
      (cond ((hash-table? first) (hash-table-walk first second))
            (else (check-table hash-table-for-each second)
                  (hash-table-walk second first))))

    ;; The new table is filled after the last call, so a continuation may return from one twice.
    (define (map-into make-empty procedure table)
      (let* ((pairs (hash-table-map->list (lambda (key value) (cons key (procedure value))) table))
             (result (make-empty)))
        (for-each (lambda (pair) (adjoin! result (car pair) (cdr pair))) pairs)
        result))

    (define hash-table-map
      (case-lambda
        ((procedure table)
         (check-table hash-table-map table)
         (map-into (lambda () (empty-table-like table)) procedure table))
        ((procedure comparator table)
         (check-table hash-table-map table)
         (map-into (lambda () (table-for 'hash-table-map comparator '())) procedure table))))

    (define (hash-table-map! procedure table)
      (check-mutable hash-table-map! table)
      (let ((entries (table-entries table))
            (end (table-end table)))
        (do ((entry 0 (+ entry entry-size)))
            ((>= entry end))
          (if-present ((now place) table entries entry)
            (let ((value (procedure (entry-key now place) (entry-value now place))))
              (if-present ((now place) table entries entry) (set-entry-value! now place value) #f))
            #f))))

    (define (hash-table-prune! doomed? table)
      (check-mutable hash-table-prune! table)
      (hash-table-walk table (lambda (key value) (when (doomed? key value) (delete! table key)))))

    ;;; Tables as sets

    (define-syntax define-set-operation
      (syntax-rules ()
        ((_ (name table other) (walked key value) step)
         (define (name table other)
           (check-mutable name table)
           (check-table name other)
           (hash-table-walk walked (lambda (key value) step))
           table))))

    (define-set-operation (hash-table-union! table other) (other key value)
      (adjoin! table key value))

    (define-set-operation (hash-table-intersection! table other) (table key value)
      (unless (hash-table-exists? other key) (delete! table key)))

    (define-set-operation (hash-table-difference! table other) (other key value)
      (delete! table key))

    (define-set-operation (hash-table-xor! table other) (other key value)
      (when (eq? (delete! table key) 0) (adjoin! table key value)))))
