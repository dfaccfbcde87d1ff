;;; The folds, unfolds, maps and filters of SRFI 1.
;;;
;;; Each has a clause for one list, which the optimiser can inline with its procedure argument.
;;; Results are built on the way back from a recursion, so a continuation may re-enter any of them.

(define-library (schist list-folds)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core) void)
          (only (schist combining) define-combining)
          (only (schist lists) list-start list-starts if-pair heads tails map-lists))
  (export fold fold-right pair-fold pair-fold-right reduce reduce-right unfold unfold-right
          count append-map filter-map map! pair-for-each filter remove partition)
  (begin
    (define-syntax apply-with-last
      (syntax-rules ()
        ((_ procedure arguments last) (apply procedure (append arguments (list last))))))

    ;;; Folding

    (define-combining fold (seed items)
      (case-lambda
        ((combine seed items)
         (let loop ((rest (list-start 'fold items)) (result seed))
           (if-pair ('fold rest) (loop (cdr rest) (combine (car rest) result)) result)))
        ((combine seed lefts rights)
         (let loop ((left (list-start 'fold lefts))
                    (right (list-start 'fold rights))
                    (result seed))
           (if-pair ('fold left)
             (if-pair ('fold right)
               (loop (cdr left) (cdr right) (combine (car left) (car right) result))
               result)
             result)))
        ((combine seed first . others)
         (let loop ((lists (list-starts 'fold (cons first others))) (result seed))
           (let ((items (heads 'fold lists)))
             (if items (loop (tails lists) (apply-with-last combine items result)) result))))))

    (define-combining fold-right (seed items)
      (case-lambda
        ((combine seed items)
         (let loop ((rest (list-start 'fold-right items)))
           (if-pair ('fold-right rest) (combine (car rest) (loop (cdr rest))) seed)))
        ((combine seed first . others)
         (let loop ((lists (list-starts 'fold-right (cons first others))))
           (let ((items (heads 'fold-right lists)))
             (if items (apply-with-last combine items (loop (tails lists))) seed))))))

    ;; The tails are taken first, so that `combine` may change the pairs it is given.
    (define pair-fold
      (case-lambda
        ((combine seed items)
         (let loop ((rest (list-start 'pair-fold items)) (result seed))
           (if-pair ('pair-fold rest)
             (let ((next (cdr rest))) (loop next (combine rest result)))
             result)))
        ((combine seed first . others)
         (let loop ((lists (list-starts 'pair-fold (cons first others))) (result seed))
           (if (heads 'pair-fold lists)
               (let ((next (tails lists))) (loop next (apply-with-last combine lists result)))
               result)))))

    (define (pair-fold-right combine seed first . others)
      (let loop ((lists (list-starts 'pair-fold-right (cons first others))))
        (if (heads 'pair-fold-right lists)
            (apply-with-last combine lists (loop (tails lists)))
            seed)))

    (define-combining reduce (if-empty items)
      (lambda (combine if-empty items)
        (if (null? (list-start 'reduce items))
            if-empty
            (let loop ((rest (cdr items)) (result (car items)))
              (if-pair ('reduce rest) (loop (cdr rest) (combine (car rest) result)) result)))))

    (define (reduce-right combine if-empty items)
      (if (null? (list-start 'reduce-right items))
          if-empty
          (let loop ((item (car items)) (rest (cdr items)))
            (if-pair ('reduce-right rest) (combine item (loop (car rest) (cdr rest))) item))))

    (define count
      (case-lambda
        ((counts? items)
         (let loop ((rest (list-start 'count items)) (total 0))
           (if-pair ('count rest)
             (loop (cdr rest) (if (counts? (car rest)) (+ total 1) total))
             total)))
        ((counts? first . others)
         (let loop ((lists (list-starts 'count (cons first others))) (total 0))
           (let ((items (heads 'count lists)))
             (if items
                 (loop (tails lists) (if (apply counts? items) (+ total 1) total))
                 total))))))

    ;;; Unfolding

    (define unfold
      (case-lambda
        ((stop? item next seed) (unfold stop? item next seed (lambda (seed) '())))
        ((stop? item next seed tail)
         (let loop ((seed seed))
           (if (stop? seed)
               (tail seed)
               (let ((first (item seed))) (cons first (loop (next seed)))))))))

    (define unfold-right
      (case-lambda
        ((stop? item next seed) (unfold-right stop? item next seed '()))
        ((stop? item next seed tail)
         (let loop ((seed seed) (items tail))
           (if (stop? seed)
               items
               (let ((first (item seed))) (loop (next seed) (cons first items))))))))

    ;;; Mapping

    ;; As with `append`, the last result is not copied and need not be a list.
    (define append-map
      (case-lambda
        ((procedure items)
         (let loop ((rest (list-start 'append-map items)))
           (if-pair ('append-map rest)
             (let* ((next (cdr rest)) (front (procedure (car rest))))
               (if (null? next) front (append front (loop next))))
             '())))
        ((procedure first . others)
         (append-map values (map-lists 'append-map procedure (cons first others))))))

    (define filter-map
      (case-lambda
        ((procedure items)
         (let loop ((rest (list-start 'filter-map items)))
           (if-pair ('filter-map rest)
             (let* ((next (cdr rest)) (item (procedure (car rest))))
               (if item (cons item (loop next)) (loop next)))
             '())))
        ((procedure first . others)
         (filter values (map-lists 'filter-map procedure (cons first others))))))

    (define map!
      (case-lambda
        ((procedure items)
         (let loop ((rest (list-start 'map! items)))
           (if-pair ('map! rest)
             (begin (set-car! rest (procedure (car rest))) (loop (cdr rest)))
             items)))
        ((procedure first . others)
         (pair-for-each (lambda (pair results) (set-car! pair (car results)))
                        first
                        (map-lists 'map! procedure (cons first others)))
         first)))

    (define pair-for-each
      (case-lambda
        ((visit items)
         (let loop ((rest (list-start 'pair-for-each items)))
           (if-pair ('pair-for-each rest)
             (let ((next (cdr rest))) (visit rest) (loop next))
             (void))))
        ((visit first . others)
         (let loop ((lists (list-starts 'pair-for-each (cons first others))))
           (when (heads 'pair-for-each lists)
             (let ((next (tails lists))) (apply visit lists) (loop next)))))))

    ;;; Filtering

    (define (filter keep? items)
      (let loop ((rest (list-start 'filter items)))
        (if-pair ('filter rest)
          (let ((item (car rest)))
            (if (keep? item) (cons item (loop (cdr rest))) (loop (cdr rest))))
          '())))

    (define (remove drop? items)
      (let loop ((rest (list-start 'remove items)))
        (if-pair ('remove rest)
          (let ((item (car rest)))
            (if (drop? item) (loop (cdr rest)) (cons item (loop (cdr rest)))))
          '())))

    (define (partition in? items)
      (let loop ((rest (list-start 'partition items)) (ins '()) (outs '()))
        (if-pair ('partition rest)
          (let ((item (car rest)))
            (if (in? item)
                (loop (cdr rest) (cons item ins) outs)
                (loop (cdr rest) ins (cons item outs))))
          (values (reverse ins) (reverse outs)))))))
