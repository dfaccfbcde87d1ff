;;; The searches, deletions, association lists and sets of SRFI 1.
;;;
;;; An equivalence need not be symmetric, so the order of its arguments is the SRFI's throughout.

(define-library (schist list-searches)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist lists) list-start list-starts if-pair heads tails)
          (schist list-folds))
  (export find find-tail any every list-index take-while drop-while span break
          delete delete-duplicates alist-cons alist-copy alist-delete
          lset<= lset= lset-adjoin lset-union lset-intersection lset-difference lset-xor
          lset-diff+intersection in-all in-none neighbours-all?)
  (begin

    ;;; Searching

    (define (find wanted? items)
      (let loop ((rest (list-start 'find items)))
        (if-pair ('find rest) (if (wanted? (car rest)) (car rest) (loop (cdr rest))) #f)))

    (define (find-tail wanted? items)
      (let loop ((rest (list-start 'find-tail items)))
        (if-pair ('find-tail rest) (if (wanted? (car rest)) rest (loop (cdr rest))) #f)))

    ;; `any` and `every` test the last item with a tail call.
    (define any
      (case-lambda
        ((test items)
         (let loop ((rest (list-start 'any items)))
           (if-pair ('any rest)
             (let ((next (cdr rest)))
               (if (null? next) (test (car rest)) (or (test (car rest)) (loop next))))
             #f)))
        ((test lefts rights)
         (let loop ((left (list-start 'any lefts)) (right (list-start 'any rights)))
           (if-pair ('any left)
             (if-pair ('any right)
               (let ((next-left (cdr left)) (next-right (cdr right)))
                 (if (or (null? next-left) (null? next-right))
                     (test (car left) (car right))
                     (or (test (car left) (car right)) (loop next-left next-right))))
               #f)
             #f)))
        ((test first . others)
         (let ((lists (list-starts 'any (cons first others))))
           (let loop ((items (heads 'any lists)) (lists lists))
             (if items
                 (let* ((lists (tails lists))
                        (next (heads 'any lists)))
                   (if next (or (apply test items) (loop next lists)) (apply test items)))
                 #f))))))

    (define every
      (case-lambda
        ((test items)
         (let loop ((rest (list-start 'every items)))
           (if-pair ('every rest)
             (let ((next (cdr rest)))
               (if (null? next) (test (car rest)) (and (test (car rest)) (loop next))))
             #t)))
        ((test lefts rights)
         (let loop ((left (list-start 'every lefts)) (right (list-start 'every rights)))
           (if-pair ('every left)
             (if-pair ('every right)
               (let ((next-left (cdr left)) (next-right (cdr right)))
                 (if (or (null? next-left) (null? next-right))
                     (test (car left) (car right))
                     (and (test (car left) (car right)) (loop next-left next-right))))
               #t)
             #t)))
        ((test first . others)
         (let ((lists (list-starts 'every (cons first others))))
           (let loop ((items (heads 'every lists)) (lists lists))
             (if items
                 (let* ((lists (tails lists))
                        (next (heads 'every lists)))
                   (if next (and (apply test items) (loop next lists)) (apply test items)))
                 #t))))))

    (define list-index
      (case-lambda
        ((wanted? items)
         (let loop ((rest (list-start 'list-index items)) (index 0))
           (if-pair ('list-index rest)
             (let ((next (cdr rest)))
               (if (wanted? (car rest)) index (loop next (+ index 1))))
             #f)))
        ((wanted? first . others)
         (let loop ((lists (list-starts 'list-index (cons first others))) (index 0))
           (let ((items (heads 'list-index lists)))
             (and items
                  (let ((next (tails lists)))
                    (if (apply wanted? items) index (loop next (+ index 1))))))))))

    (define (take-while take? items)
      (let loop ((rest (list-start 'take-while items)))
        (if-pair ('take-while rest)
          (if (take? (car rest)) (cons (car rest) (loop (cdr rest))) '())
          '())))

    (define (drop-while drop? items)
      (let loop ((rest (list-start 'drop-while items)))
        (if-pair ('drop-while rest) (if (drop? (car rest)) (loop (cdr rest)) rest) '())))

    (define (span take? items)
      (let loop ((rest (list-start 'span items)) (taken '()))
        (if (if-pair ('span rest) (take? (car rest)) #f)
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
      (not (find-tail (lambda (item) (not (member item large same?))) small)))

    (define (neighbours-all? related? sets)
      (or (null? sets)
          (null? (cdr sets))
          (let ((rest (cdr sets)))
            (and (related? (car sets) (car rest)) (neighbours-all? related? rest)))))

    (define (lset<= same? . sets)
      (neighbours-all? (lambda (left right) (subset? same? left right)) sets))

    (define (lset= same? . sets)
      (neighbours-all? (lambda (left right)
                         (and (subset? same? left right)
                              (subset? (lambda (x y) (same? y x)) right left)))
                       sets))

    (define (lset-adjoin same? set . items) (adjoin-all same? set items))

    (define (in-all same? sets)
      (lambda (item) (not (any (lambda (set) (not (member item set same?))) sets))))

    (define (in-none same? sets)
      (lambda (item) (not (any (lambda (set) (member item set same?)) sets))))

    (define (lset-union same? . sets)
      (reduce (lambda (set all) (if (null? all) set (adjoin-all same? all set))) '() sets))

    (define (lset-intersection same? set . others) (filter (in-all same? others) set))
    (define (lset-difference same? set . others) (filter (in-none same? others) set))
    (define (lset-diff+intersection same? set . others) (partition (in-none same? others) set))

    (define (lset-xor same? . sets)
      (reduce (lambda (right left)
                (append (lset-difference same? left right) (lset-difference same? right left)))
              '()
              sets))))
