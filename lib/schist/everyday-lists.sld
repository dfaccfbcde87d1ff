;;; What Chez, MIT Scheme and Guile have for lists and vectors beyond SRFI 1.
;;;
;;; Where they order the arguments differently, the one that is a procedure tells which is meant.

(define-library (schist everyday-lists)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core) raise-expected)
          (only (schist lists) check-count)
          (rename (only (srfi 1) any every cons* delete delete! drop-right drop-right!
                        list-index list-tabulate reduce remove remove! take)
                  (list-index index-where)
                  (remove remove-where)
                  (remove! remove-where!))
          (prefix (only (srfi 132) list-sort list-sort! list-merge vector-sort vector-sort!
                        vector-merge)
                  srfi:))
  (export atom? list* list-head sublist except-last-pair except-last-pair! make-initialized-list
          reduce-left andmap ormap list-index remove remove! delq delv
          acons assq-ref assv-ref assoc-ref assq-set! assv-set! assoc-set!
          del-assq del-assv del-assoc assq-remove! assv-remove! assoc-remove!
          make-initialized-vector subvector vector-head vector-tail vector-grow
          sort sort! list-sort vector-sort vector-sort! merge)
  (begin
    (define (atom? object) (not (pair? object)))
    (define (list* item . rest) (apply cons* item rest))
    (define (list-head items count) (take items count))
    (define (except-last-pair items) (drop-right items 1))
    (define (except-last-pair! items) (drop-right! items 1))
    (define (make-initialized-list count item) (list-tabulate count item))

    (define (sublist items start end)
      (let ((front (take items end)))
        (check-count 'sublist start)
        (when (> start end) (raise-expected 'sublist "a start that is not after the end" start))
        (list-tail front start)))

    ;;; Folding and searching

    (define (reduce-left combine if-empty items)
      (reduce (lambda (item result) (combine result item)) if-empty items))

    (define-syntax define-quantifier
      (syntax-rules ()
        ((_ name search)
         (define name
           (case-lambda
             ((holds? items) (search holds? items))
             ((holds? first . others)
              (unless (apply = (length first) (map length others))
                (raise-expected 'name "lists of one length" (map length (cons first others))))
              (apply search holds? first others)))))))

    (define-quantifier andmap every)
    (define-quantifier ormap any)

    ;; Guile's own takes a list and an item.
    (define list-index
      (case-lambda
        ((first second)
         (if (procedure? first)
             (index-where first second)
             (index-where (lambda (item) (eq? item second)) first)))
        ((holds? first . others) (apply index-where holds? first others))))

    ;;; Removing

    ;; SRFI 1's takes a predicate, and Chez's an item. A procedure in the list could be either.
    (define (is-predicate? who unwanted items)
      (and (procedure? unwanted)
           (let search ((rest items))
             (cond ((not (pair? rest)) #t)
                   ((eq? (car rest) unwanted)
                    (raise-expected who
                                    "a predicate that is not in the list (`delete` takes an item)"
                                    unwanted))
                   (else (search (cdr rest)))))))

    (define (remove unwanted items)
      (if (is-predicate? 'remove unwanted items)
          (remove-where unwanted items)
          (delete unwanted items)))

    (define (remove! unwanted items)
      (if (is-predicate? 'remove! unwanted items)
          (remove-where! unwanted items)
          (delete! unwanted items)))

    (define (delq item items) (delete item items eq?))
    (define (delv item items) (delete item items eqv?))

    ;;; Association lists

    (define (acons key value alist) (cons (cons key value) alist))

    (define-syntax define-alist-procedures
      (syntax-rules ()
        ((_ search same? getter setter remove-first remove-all)
         (begin
           (define (getter alist key)
             (let ((entry (search key alist)))
               (and entry (cdr entry))))
           (define (setter alist key value)
             (let ((entry (search key alist)))
               (cond (entry (set-cdr! entry value) alist)
                     (else (acons key value alist)))))
           (define (remove-first alist key) (unlink! (search key alist) alist))
           (define (remove-all key alist)
             (remove-where (lambda (entry) (same? key (car entry))) alist))))))

    (define (unlink! entry alist)
      (cond ((not entry) alist)
            ((eq? entry (car alist)) (cdr alist))
            (else (do ((before alist (cdr before)))
                      ((eq? entry (cadr before)) (set-cdr! before (cddr before)) alist)))))

    (define-alist-procedures assq eq? assq-ref assq-set! assq-remove! del-assq)
    (define-alist-procedures assv eqv? assv-ref assv-set! assv-remove! del-assv)
    (define-alist-procedures assoc equal? assoc-ref assoc-set! assoc-remove! del-assoc)

    ;;; Vectors

    (define (make-initialized-vector count item) (list->vector (list-tabulate count item)))
    (define (subvector items start end) (vector-copy items start end))
    (define (vector-head items end) (vector-copy items 0 end))
    (define (vector-tail items start) (vector-copy items start))

    (define (vector-grow items size)
      (when (< size (vector-length items))
        (raise-expected 'vector-grow "a size no less than the vector's" size))
      (let ((grown (make-vector size)))
        (vector-copy! grown 0 items)
        grown))

    ;;; Sorting

    (define-syntax define-sort
      (syntax-rules ()
        ((_ (name less? items . range) body ...)
         (define (name first second . range)
           (let ((less? (if (procedure? first) first second))
                 (items (if (procedure? first) second first)))
             (unless (procedure? less?) (raise-expected 'name "a procedure" less?))
             body ...)))))

    (define-sort (list-sort less? items) (srfi:list-sort less? items))

    (define-sort (vector-sort less? items . range)
      (if (null? range) (srfi:vector-sort less? items) (apply srfi:vector-sort less? items range)))

    (define-sort (vector-sort! less? items . range)
      (if (null? range)
          (srfi:vector-sort! less? items)
          (apply srfi:vector-sort! less? items range)))

    (define-sort (sort less? items)
      (if (vector? items) (srfi:vector-sort less? items) (srfi:list-sort less? items)))

    ;; Some programs use the result and others the argument, so both are the sorted sequence.
    (define-sort (sort! less? items)
      (if (vector? items)
          (srfi:vector-sort! less? items)
          (srfi:list-sort! less? items))
      items)

    (define (merge first second third)
      (cond ((procedure? first)
             (if (vector? second)
                 (srfi:vector-merge first second third)
                 (srfi:list-merge first second third)))
            ((procedure? third) (merge third first second))
            (else (raise-expected 'merge "a procedure" third))))))
