;;; Chez Scheme's additions to the hashtables of R6RS, and its property lists.

(define-library (schist chez-tables)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core) raise-expected)
          (only (schist hash-tables) content-hash find-entry table-entries entry-cell)
          (only (srfi 1) alist-delete append-map)
          (rnrs hashtables))
  (export hashtable-cell hashtable-cells eq-hashtable? symbol-hashtable?
          getprop putprop remprop property-list)
  (begin
    (define (cell-at table key)
      (let ((entry (find-entry table key (content-hash table key))))
        (entry-cell (table-entries table) entry)))

    (define (hashtable-cell table key default)
      (unless (hashtable-contains? table key) (hashtable-set! table key default))
      (cell-at table key))

    (define (hashtable-cells table)
      (vector-map (lambda (key) (cell-at table key)) (hashtable-keys table)))

    (define (eq-hashtable? object)
      (and (hashtable? object)
           (eq? (hashtable-equivalence-function object) eq?)
           (not (hashtable-hash-function object))))

    (define (symbol-hashtable? object)
      (and (hashtable? object) (eq? (hashtable-hash-function object) symbol-hash)))

    ;;; Property lists

    ;; For each symbol, an association list with the newest key first.
    (define properties (make-eq-hashtable))

    (define (properties-of who symbol)
      (unless (symbol? symbol) (raise-expected who "a symbol" symbol))
      (hashtable-ref properties symbol '()))

    (define getprop
      (case-lambda
        ((symbol key) (getprop symbol key #f))
        ((symbol key default)
         (let ((entry (assq key (properties-of 'getprop symbol))))
           (if entry (cdr entry) default)))))

    (define (putprop symbol key value)
      (let* ((entries (properties-of 'putprop symbol))
             (entry (assq key entries)))
        (if entry
            (set-cdr! entry value)
            (hashtable-set! properties symbol (cons (cons key value) entries)))))

    (define (remprop symbol key)
      (hashtable-set! properties symbol (alist-delete key (properties-of 'remprop symbol) eq?)))

    (define (property-list symbol)
      (append-map (lambda (entry) (list (car entry) (cdr entry)))
                  (properties-of 'property-list symbol)))))
