;;; The names that MIT Scheme, Chez, Guile and Racket have for the hash tables of SRFI 69.

(define-library (schist everyday-tables)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core) fixnum? raise-expected void)
          (rename (srfi 69) (make-hash-table make-srfi-table))
          (rename (only (schist hash-tables) hash-table-hash-function)
                  (hash-table-hash-function made-with))
          (only (schist hash-tables) content-hash find-entry add-entry! remove-entry!
                table-entries entry-key entry-value set-entry-value! make-table clear-table!
                weaken-table!))
  (export make-hash-table make-equal-hash-table make-string-hash-table
          make-eq-hash-table make-strong-eq-hash-table make-eqv-hash-table
          make-strong-eqv-hash-table make-key-weak-eq-hash-table make-key-weak-eqv-hash-table
          make-weak-key-hash-table make-weak-value-hash-table make-doubly-weak-hash-table
          hash-table/get hash-table/put! hash-table/remove! hash-table/count hash-table/clear!
          hash-table/key-list hash-table/datum-list
          hash-table-contains? hash-table-count hash-table-clear! hash-table-for-each
          hashtable-values get-hash-table put-hash-table! remove-hash-table!
          make-hash hash-ref hash-set! hash-remove! hashq-ref hashq-set! hashq-remove!
          hashv-ref hashv-set! hashv-remove!
          hash-clear! hash-count hash-fold hash-for-each hash-map->list)
  (begin
    (define (check-table who table)
      (unless (hash-table? table) (raise-expected who "a hash table" table)))

    ;;; Making tables. A size is only a hint, and is ignored.

    (define make-hash-table
      (case-lambda
        (() (make-srfi-table))
        ((first . others)
         (if (fixnum? first) (make-srfi-table) (apply make-srfi-table first others)))))

    (define-syntax define-makers
      (syntax-rules ()
        ((_ table name ...)
         (begin
           (define name
             (case-lambda
               (() table)
               ((size)
                (unless (fixnum? size) (raise-expected 'name "a size" size))
                (name))))
           ...))))

    (define (weak-table same? keys values) (weaken-table! (make-srfi-table same?) keys values))

    (define-makers (make-srfi-table eq?) make-strong-eq-hash-table)
    (define-makers (make-srfi-table eqv?) make-strong-eqv-hash-table)
    (define-makers (make-srfi-table equal?) make-equal-hash-table)
    (define-makers (make-srfi-table string=?) make-string-hash-table)
    (define-makers (weak-table eq? 'weak 'strong) make-eq-hash-table make-key-weak-eq-hash-table)
    (define-makers (weak-table eqv? 'weak 'strong) make-eqv-hash-table make-key-weak-eqv-hash-table)
    (define-makers (weak-table equal? 'weak 'strong) make-weak-key-hash-table)
    (define-makers (weak-table equal? 'strong 'weak) make-weak-value-hash-table)
    (define-makers (weak-table equal? 'weak 'weak) make-doubly-weak-hash-table)

    ;;; Racket, whose `hash-ref`, `hash-set!` and `hash-remove!` are not quite Guile's

    ;; Its tables are known by this hash function.
    (define (racket-hash key) (hash key))
    (define (racket-table? table) (eq? (made-with table) racket-hash))

    (define make-hash
      (case-lambda
        (() (make-table 'equal equal? racket-hash))
        ((contents)
         (let ((table (make-hash)))
           (unless (fixnum? contents)
             (unless (list? contents) (raise-expected 'make-hash "a list of pairs" contents))
             (for-each (lambda (pair) (hash-table-set! table (car pair) (cdr pair))) contents))
           table))))

    ;;; MIT Scheme

    (define (hash-table/get table key default) (hash-table-ref/default table key default))
    (define (hash-table/put! table key value) (hash-table-set! table key value))
    (define (hash-table/remove! table key) (hash-table-delete! table key))
    (define (hash-table/count table) (hash-table-count table))
    (define (hash-table/clear! table) (hash-table-clear! table))
    (define (hash-table/key-list table) (hash-table-keys table))
    (define (hash-table/datum-list table) (hash-table-values table))
    (define (hash-table-contains? table key) (hash-table-exists? table key))

    (define hash-table-count
      (case-lambda
        ((table)
         (check-table 'hash-table-count table)
         (hash-table-size table))
        ((first second)
         (let ((table (if (procedure? first) second first))
               (counts? (if (procedure? first) first second)))
           (hash-table-fold table
                            (lambda (key value total) (if (counts? key value) (+ total 1) total))
                            0)))))

    (define (hash-table-for-each first second)
      (if (procedure? first) (hash-table-walk second first) (hash-table-walk first second)))

    (define (hash-table-clear! table)
      (check-table 'hash-table-clear! table)
      (clear-table! table))

    ;;; Chez

    (define (hashtable-values table) (list->vector (hash-table-values table)))
    (define (get-hash-table table key default) (hashq-ref table key default))
    (define (put-hash-table! table key value) (hashq-set! table key value) (void))
    (define (remove-hash-table! table key) (hashq-remove! table key) (void))

    ;;; Guile, where it is the accessor and not the table that says how keys are compared.

    ;; `hash-of` gives #f for a key that is to be compared with `eq?`.
    (define-syntax define-accessors
      (syntax-rules ()
        ((_ hash-of getter setter remover)
         (begin
           (define getter
             (case-lambda
               ((table key) (getter table key #f))
               ((table key default)
                (check-table 'getter table)
                (let ((entry (find-entry table key (hash-of table key))))
                  (cond (entry (entry-value (table-entries table) entry))
                        ((and (procedure? default) (racket-table? table)) (default))
                        (else default))))))
           (define (setter table key value)
             (check-table 'setter table)
             (let* ((code (hash-of table key))
                    (entry (find-entry table key code)))
               (if entry
                   (set-entry-value! (table-entries table) entry value)
                   (add-entry! table key code value))
               (unless (racket-table? table) value)))
           (define (remover table key)
             (check-table 'remover table)
             (let ((entry (find-entry table key (hash-of table key))))
               (if (racket-table? table)
                   (when entry (remove-entry! table entry))
                   (and entry (take-entry! table entry)))))))))

    (define (take-entry! table entry)
      (let ((key (entry-key (table-entries table) entry))
            (value (entry-value (table-entries table) entry)))
        (remove-entry! table entry)
        (cons key value)))

    (define (no-hash table key) #f)
    (define (number-hash table key) (and (number? key) (content-hash table key)))

    (define-accessors content-hash hash-ref hash-set! hash-remove!)
    (define-accessors number-hash hashv-ref hashv-set! hashv-remove!)
    (define-accessors no-hash hashq-ref hashq-set! hashq-remove!)

    (define (hash-clear! table) (hash-table-clear! table))
    (define (hash-count first . others) (apply hash-table-count first others))
    (define (hash-fold combine seed table) (hash-table-fold table combine seed))
    (define (hash-for-each first second) (hash-table-for-each first second))

    (define (hash-map->list procedure table)
      (map (lambda (entry) (procedure (car entry) (cdr entry))) (hash-table->alist table)))))
