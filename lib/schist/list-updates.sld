;;; The procedures of SRFI 1 that take items out of a list by changing its pairs.
;;;
;;; The SRFI would allow them to make new lists. But other systems' do not, and programs that know
;;; that the first item stays often ignore the result.

(define-library (schist list-updates)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist lists) list-start if-pair)
          (schist list-searches))
  (export filter! remove! partition! take-while! span! break! delete! delete-duplicates!
          alist-delete! lset-union! lset-intersection! lset-difference! lset-xor!
          lset-diff+intersection!)
  (begin
    ;; A store costs more than a test, and most links are right already.
    (define (link! pair next)
      (unless (eq? (cdr pair) next) (set-cdr! pair next)))

    (define (filter! keep? items)
      (let ((head (cons #f items)))
        (let loop ((last head) (rest (list-start 'filter! items)))
          (if-pair ('filter! rest)
            (cond ((keep? (car rest)) (link! last rest) (loop rest (cdr rest)))
                  (else (loop last (cdr rest))))
            (begin (link! last '()) (cdr head))))))

    (define (remove! drop? items) (filter! (lambda (item) (not (drop? item))) items))

    (define (partition! in? items)
      (let ((ins (list #f)) (outs (list #f)))
        (let loop ((last-in ins) (last-out outs) (rest (list-start 'partition! items)))
          (if-pair ('partition! rest)
            (cond ((in? (car rest)) (link! last-in rest) (loop rest last-out (cdr rest)))
                  (else (link! last-out rest) (loop last-in rest (cdr rest))))
            (begin (link! last-in '())
                   (link! last-out '())
                   (values (cdr ins) (cdr outs)))))))

    (define (span! take? items)
      (let ((head (cons #f items)))
        (let loop ((last head) (rest (list-start 'span! items)))
          (cond ((if-pair ('span! rest) (take? (car rest)) #f) (loop rest (cdr rest)))
                (else (link! last '()) (values (cdr head) rest))))))

    (define (break! stop? items) (span! (lambda (item) (not (stop? item))) items))
    (define (take-while! take? items) (let-values (((taken rest) (span! take? items))) taken))

    (define delete!
      (case-lambda
        ((key items) (delete! key items equal?))
        ((key items same?) (remove! (lambda (item) (same? key item)) items))))

    (define delete-duplicates!
      (case-lambda
        ((items) (delete-duplicates! items equal?))
        ((items same?)
         (let loop ((rest (list-start 'delete-duplicates! items)))
           (if-pair ('delete-duplicates! rest)
             (begin (link! rest (delete! (car rest) (cdr rest) same?)) (loop (cdr rest)))
             items)))))

    (define alist-delete!
      (case-lambda
        ((key alist) (alist-delete! key alist equal?))
        ((key alist same?) (remove! (lambda (entry) (same? key (car entry))) alist))))

    (define (lset-intersection! same? set . others) (filter! (in-all same? others) set))
    (define (lset-difference! same? set . others) (filter! (in-none same? others) set))
    (define (lset-diff+intersection! same? set . others) (partition! (in-none same? others) set))

    ;; These add at the front, so no program can do without their results. A tail call would leave
    ;; an error without their names.
    (define (lset-union! same? . sets) (values (apply lset-union same? sets)))
    (define (lset-xor! same? . sets) (values (apply lset-xor same? sets)))))
