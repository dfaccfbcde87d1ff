;;; The searches, deletions, association lists and sets of SRFI 1.
;;;
;;; An equivalence need not be symmetric, so the order of its arguments is the SRFI's throughout.

(define-library (schist list-searches)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist lists) heads tails)
          (schist list-folds))
  (export find find-tail any every list-index take-while drop-while span break
          delete delete-duplicates alist-cons alist-copy alist-delete
          lset<= lset= lset-adjoin lset-union lset-intersection lset-difference lset-xor
          lset-diff+intersection)
  (begin

    ;;; Searching

    (define (find wanted? items)
      (let loop ((rest items))
        (if-pair (find rest items) (if (wanted? (car rest)) (car rest) (loop (cdr rest))) #f)))

    (define (find-tail wanted? items)
      (let loop ((rest items))
        (if-pair (find-tail rest items) (if (wanted? (car rest)) rest (loop (cdr rest))) #f)))

    ;; `any` and `every` test the last item with a tail call.
    (define-syntax quantifier
      (syntax-rules ()
        ((_ who join if-empty)
         (case-lambda
           ((test items)
            (let loop ((rest items))
              (if-pair (who rest items)
                (if (null? (cdr rest))
                    (test (car rest))
                    (join (test (car rest)) (loop (cdr rest))))
                if-empty)))
           ((test first . others)
            (let ((lists (cons first others)))
              (let loop ((items (heads 'who lists)) (lists lists))
                (if items
                    (let* ((lists (tails lists))
                           (next (heads 'who lists)))
                      (if next (join (apply test items) (loop next lists)) (apply test items)))
                    if-empty))))))))

    (define any (quantifier any or #f))
    (define every (quantifier every and #t))

    (define list-index
      (case-lambda
        ((wanted? items)
         (let loop ((rest items) (index 0))
           (if-pair (list-index rest items)
             (if (wanted? (car rest)) index (loop (cdr rest) (+ index 1)))
             #f)))
        ((wanted? first . others)
         (let loop ((lists (cons first others)) (index 0))
           (let ((items (heads 'list-index lists)))
             (and items (if (apply wanted? items) index (loop (tails lists) (+ index 1)))))))))

    (define (take-while take? items)
      (let loop ((rest items))
        (if-pair (take-while rest items)
          (if (take? (car rest)) (cons (car rest) (loop (cdr rest))) '())
          '())))

    (define (drop-while drop? items)
      (let loop ((rest items))
        (if-pair (drop-while rest items) (if (drop? (car rest)) (loop (cdr rest)) rest) '())))

    (define (span take? items)
      (let loop ((rest items) (taken '()))
        (if (if-pair (span rest items) (take? (car rest)) #f)
            (loop (cdr rest) (cons (car rest) taken))
            (values (reverse taken) rest))))

    (define (break stop? items)
      (span (lambda (item) (not (stop? item))) items))

    ;;; Deleting

    (define delete
      (case-lambda
        ((key items) (delete key items equal?))
        ((key items same?) (remove (lambda (item) (same? key item)) items))))

    (define delete-duplicates
      (case-lambda
        ((items) (delete-duplicates items equal?))
        ((items same?) (reverse (adjoin-all same? '() items)))))

    ;;; Association lists

    (define (alist-cons key value alist) (cons (cons key value) alist))

    (define (alist-copy alist)
      (map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry)) alist))

    (define alist-delete
      (case-lambda
        ((key alist) (alist-delete key alist equal?))
        ((key alist same?) (remove (lambda (entry) (same? key (car entry))) alist))))

    ;;; Sets

    (define (adjoin-all same? set items)
      (fold (lambda (item set)
              (if (any (lambda (old) (same? old item)) set) set (cons item set)))
            set
            items))

    (define (subset? same? small large)
      (every (lambda (item) (and (member item large same?) #t)) small))

    (define (neighbours-all? related? sets)
      (or (null? sets) (every related? sets (cdr sets))))

    (define (lset<= same? . sets)
      (neighbours-all? (lambda (left right) (subset? same? left right)) sets))

    (define (lset= same? . sets)
      (neighbours-all? (lambda (left right)
                         (and (subset? same? left right)
                              (subset? (lambda (x y) (same? y x)) right left)))
                       sets))

    (define (lset-adjoin same? set . items) (adjoin-all same? set items))

    (define (lset-union same? . sets)
      (reduce (lambda (set union) (if (null? union) set (adjoin-all same? union set))) '() sets))

    (define (lset-intersection same? set . others)
      (filter (lambda (item) (every (lambda (other) (member item other same?)) others)) set))

    (define (in-none same? sets)
      (lambda (item) (not (any (lambda (set) (member item set same?)) sets))))

    (define (lset-difference same? set . others)
      (filter (in-none same? others) set))

    (define (lset-diff+intersection same? set . others)
      (partition (in-none same? others) set))

    (define (lset-xor same? . sets)
      (reduce (lambda (right left)
                (append (lset-difference same? left right) (lset-difference same? right left)))
              '()
              sets))))
