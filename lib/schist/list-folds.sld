;;; The folds, unfolds, maps and filters of SRFI 1.
;;;
;;; Each has a clause for one list, which the optimiser can inline with its procedure argument.
;;; Results are built on the way back from a recursion, so a continuation may re-enter any of them.

(define-library (schist list-folds)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist lists) check-list-end heads tails))
  (export fold fold-right pair-fold pair-fold-right reduce reduce-right unfold unfold-right
          count append-map filter-map map! pair-for-each filter remove partition
          if-pair)
  (begin

    ;; One step of the walk that `who` takes down the list `whole`.
    (define-syntax if-pair
      (syntax-rules ()
        ((_ (who rest whole) more done)
         (if (pair? rest) more (begin (check-list-end 'who rest whole) done)))))

    (define (apply-with-last procedure arguments last)
      (apply procedure (append arguments (list last))))

    ;;; Folding

    (define fold
      (case-lambda
        ((combine seed items)
         (let loop ((rest items) (result seed))
           (if-pair (fold rest items) (loop (cdr rest) (combine (car rest) result)) result)))
        ((combine seed lefts rights)
         (let loop ((left lefts) (right rights) (result seed))
           (if-pair (fold left lefts)
             (if-pair (fold right rights)
               (loop (cdr left) (cdr right) (combine (car left) (car right) result))
               result)
             result)))
        ((combine seed first . others)
         (let loop ((lists (cons first others)) (result seed))
           (let ((items (heads 'fold lists)))
             (if items (loop (tails lists) (apply-with-last combine items result)) result))))))

    (define fold-right
      (case-lambda
        ((combine seed items)
         (let loop ((rest items))
           (if-pair (fold-right rest items) (combine (car rest) (loop (cdr rest))) seed)))
        ((combine seed first . others)
         (let loop ((lists (cons first others)))
           (let ((items (heads 'fold-right lists)))
             (if items (apply-with-last combine items (loop (tails lists))) seed))))))

    ;; The tails are taken first, so that `combine` may change the pairs it is given.
    (define pair-fold
      (case-lambda
        ((combine seed items)
         (let loop ((rest items) (result seed))
           (if-pair (pair-fold rest items)
             (let ((next (cdr rest))) (loop next (combine rest result)))
             result)))
        ((combine seed first . others)
         (let loop ((lists (cons first others)) (result seed))
           (if (heads 'pair-fold lists)
               (let ((next (tails lists))) (loop next (apply-with-last combine lists result)))
               result)))))

    (define (pair-fold-right combine seed first . others)
      (let loop ((lists (cons first others)))
        (if (heads 'pair-fold-right lists)
            (apply-with-last combine lists (loop (tails lists)))
            seed)))

    (define (reduce combine if-empty items)
      (if-pair (reduce items items) (fold combine (car items) (cdr items)) if-empty))

    (define (reduce-right combine if-empty items)
      (if-pair (reduce-right items items)
        (let loop ((item (car items)) (rest (cdr items)))
          (if-pair (reduce-right rest items) (combine item (loop (car rest) (cdr rest))) item))
        if-empty))

    (define count
      (case-lambda
        ((counts? items)
         (let loop ((rest items) (total 0))
           (if-pair (count rest items)
             (loop (cdr rest) (if (counts? (car rest)) (+ total 1) total))
             total)))
        ((counts? first . others) (count values (apply map counts? first others)))))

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
         (let loop ((rest items))
           (if-pair (append-map rest items)
             (let ((front (procedure (car rest))))
               (if (null? (cdr rest)) front (append front (loop (cdr rest)))))
             '())))
        ((procedure first . others) (append-map values (apply map procedure first others)))))

    (define filter-map
      (case-lambda
        ((procedure items)
         (let loop ((rest items))
           (if-pair (filter-map rest items)
             (let ((item (procedure (car rest))))
               (if item (cons item (loop (cdr rest))) (loop (cdr rest))))
             '())))
        ((procedure first . others) (filter values (apply map procedure first others)))))

    (define map!
      (case-lambda
        ((procedure items)
         (let loop ((rest items))
           (if-pair (map! rest items)
             (begin (set-car! rest (procedure (car rest))) (loop (cdr rest)))
             items)))
        ((procedure first . others)
         (pair-for-each (lambda (pair results) (set-car! pair (car results)))
                        first
                        (apply map procedure first others))
         first)))

    (define pair-for-each
      (case-lambda
        ((visit items)
         (let loop ((rest items))
           (if (pair? rest)
               (let ((next (cdr rest))) (visit rest) (loop next))
               (check-list-end 'pair-for-each rest items))))
        ((visit first . others)
         (let loop ((lists (cons first others)))
           (when (heads 'pair-for-each lists)
             (let ((next (tails lists))) (apply visit lists) (loop next)))))))

    ;;; Filtering

    (define (filter keep? items)
      (let loop ((rest items))
        (if-pair (filter rest items)
          (let ((item (car rest)))
            (if (keep? item) (cons item (loop (cdr rest))) (loop (cdr rest))))
          '())))

    (define (remove drop? items)
      (let loop ((rest items))
        (if-pair (remove rest items)
          (let ((item (car rest)))
            (if (drop? item) (loop (cdr rest)) (cons item (loop (cdr rest)))))
          '())))

    (define (partition in? items)
      (let loop ((rest items) (ins '()) (outs '()))
        (if-pair (partition rest items)
          (let ((item (car rest)))
            (if (in? item)
                (loop (cdr rest) (cons item ins) outs)
                (loop (cdr rest) ins (cons item outs))))
          (values (reverse ins) (reverse outs)))))))
