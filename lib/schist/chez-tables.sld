;;; Chez Scheme's additions to the hashtables of R6RS.

(define-library (schist chez-tables)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core) raise-expected weak-cons ephemeron-cons)
          (only (schist lists) check-count)
          (only (schist hash-tables) content-hash find-entry table-entries entry-cell table-holds)
          (only (srfi 69) hash-table->alist hash-table-values hash-table-walk)
          (schist weak)
          (rename (rnrs hashtables) (hashtable-keys all-keys) (hashtable-entries all-entries)))
  (export hashtable-keys hashtable-values hashtable-entries
          hashtable-cell hashtable-ref-cell hashtable-cells
          eq-hashtable? eq-hashtable-ref eq-hashtable-set! eq-hashtable-contains?
          eq-hashtable-update! eq-hashtable-delete! eq-hashtable-cell eq-hashtable-ref-cell
          eq-hashtable-weak? eq-hashtable-ephemeron?
          symbol-hashtable? symbol-hashtable-ref symbol-hashtable-set! symbol-hashtable-contains?
          symbol-hashtable-update! symbol-hashtable-delete! symbol-hashtable-cell
          symbol-hashtable-ref-cell
          make-hash-table (rename eq-hashtable? hash-table?) get-hash-table put-hash-table!
          remove-hash-table! hash-table-for-each hash-table-map)
  (begin
    (define (check-table who table)
      (unless (hashtable? table) (raise-expected who "a hash table" table)))

    ;;; Cells

    (define (pair-maker who table)
      (let ((holds (table-holds table)))
        (cond ((eq? (cdr holds) 'weak) (raise-expected who "a table with strong values" table))
              ((eq? (car holds) 'strong) cons)
              ((eq? (cdr holds) 'strong) weak-cons)
              (else ephemeron-cons))))

    (define (hashtable-ref-cell table key)
      (check-table 'hashtable-ref-cell table)
      (let* ((make-pair (pair-maker 'hashtable-ref-cell table))
             (entry (find-entry table key (content-hash table key))))
        (and entry (entry-cell (table-entries table) entry make-pair))))

    (define (hashtable-cell table key default)
      (or (hashtable-ref-cell table key)
          (begin (hashtable-set! table key default) (hashtable-ref-cell table key))))

    ;;; Whole tables, or as much as a count allows

    (define (at-most who count items)
      (check-count who count)
      (vector-copy items 0 (min count (vector-length items))))

    (define-syntax define-with-count
      (syntax-rules ()
        ((_ (name table) items)
         (define name
           (case-lambda
             ((table) (check-table 'name table) items)
             ((table count) (at-most 'name count (name table))))))))

    (define-with-count (hashtable-keys table) (all-keys table))
    (define-with-count (hashtable-values table) (list->vector (hash-table-values table)))

    (define-with-count (hashtable-cells table)
      (vector-map (lambda (key) (hashtable-ref-cell table key)) (all-keys table)))

    (define hashtable-entries
      (case-lambda
        ((table) (all-entries table))
        ((table count)
         (let-values (((keys contents) (all-entries table)))
           (values (at-most 'hashtable-entries count keys)
                   (at-most 'hashtable-entries count contents))))))

    ;;; Tables of one kind

    (define (eq-hashtable? object)
      (and (hashtable? object)
           (eq? (hashtable-equivalence-function object) eq?)
           (not (hashtable-hash-function object))))

    (define (symbol-hashtable? object)
      (and (hashtable? object) (eq? (hashtable-hash-function object) symbol-hash)))

    ;; The general procedure does the work, on a table of any kind.
    (define-syntax define-synonyms
      (syntax-rules ()
        ((_ ((general . formals) name ...) ...)
         (begin (begin (define (name . formals) (general . formals)) ...) ...))))

    (define-synonyms
      ((hashtable-ref table key default) eq-hashtable-ref symbol-hashtable-ref get-hash-table)
      ((hashtable-set! table key value) eq-hashtable-set! symbol-hashtable-set! put-hash-table!)
      ((hashtable-contains? table key) eq-hashtable-contains? symbol-hashtable-contains?)
      ((hashtable-update! table key update default) eq-hashtable-update! symbol-hashtable-update!)
      ((hashtable-delete! table key)
       eq-hashtable-delete! symbol-hashtable-delete! remove-hash-table!)
      ((hashtable-cell table key default) eq-hashtable-cell symbol-hashtable-cell)
      ((hashtable-ref-cell table key) eq-hashtable-ref-cell symbol-hashtable-ref-cell)
      ((hashtable-weak? table) eq-hashtable-weak?)
      ((hashtable-ephemeron? table) eq-hashtable-ephemeron?))

    ;;; The names from before R6RS

    (define make-hash-table
      (case-lambda
        (() (make-eq-hashtable))
        ((weak?) (if weak? (make-weak-eq-hashtable) (make-eq-hashtable)))))

    (define (hash-table-for-each table visit)
      (check-table 'hash-table-for-each table)
      (hash-table-walk table visit))

    (define (hash-table-map table procedure)
      (check-table 'hash-table-map table)
      (map (lambda (pair) (procedure (car pair) (cdr pair))) (hash-table->alist table)))))
