;;; R6RS's walks over several sequences, which must all have one length.
;;;
;;; Each compares the lengths before the first call, and then leaves the work to a lenient walk,
;;; such as R7RS's, which would stop at the end of the shortest.

(define-library (schist r6rs-walks)
  (import (schist core)
          (only (schist control) apply)
          (only (schist combining) define-combining)
          (only (schist lists) length list-start if-pair heads tails)
          (prefix (only (schist lists) map for-each) lenient:)
          (prefix (only (schist list-folds) fold-right) lenient:)
          (prefix (only (schist list-searches) any every) lenient:)
          (prefix (only (schist text) string-for-each) lenient:)
          (prefix (only (schist vectors) vector-map vector-for-each) lenient:))
  (export map for-each fold-left fold-right exists for-all
          vector-map vector-for-each string-for-each)
  (begin

    ;; Only lists that are very long, or are no lists, need `length` and its checks.
    (define (lists-agree? lefts rights)
      (let loop ((left lefts) (right rights) (steps 1000000))
        (cond ((and (pair? left) (pair? right) (> steps 0))
               (loop (cdr left) (cdr right) (- steps 1)))
              ((and (null? left) (null? right)) #t)
              (else (= (length lefts) (length rights))))))

    (define (vectors-agree? v w) (= (vector-length v) (vector-length w)))
    (define (strings-agree? s t) (= (string-length s) (string-length t)))

    (define (unequal who first other)
      (raise-expected who "arguments of the same length" (list first other)))

    (define-syntax walk
      (syntax-rules ()
        ((_ (who seed ...) lenient agree?)
         (case-lambda
           ((procedure seed ... items) (lenient procedure seed ... items))
           ((procedure seed ... lefts rights)
            (unless (agree? lefts rights) (unequal 'who lefts rights))
            (lenient procedure seed ... lefts rights))
           ((procedure seed ... firsts seconds thirds)
            (unless (agree? firsts seconds) (unequal 'who firsts seconds))
            (unless (agree? firsts thirds) (unequal 'who firsts thirds))
            (lenient procedure seed ... firsts seconds thirds))
           ((procedure seed ... first . others)
            (do ((rest others (cdr rest)))
                ((null? rest) (apply lenient procedure seed ... first others))
              (unless (agree? first (car rest)) (unequal 'who first (car rest)))))))))

    (define lenient:fold-left
      (case-lambda
        ((combine seed items)
         (let loop ((rest (list-start 'fold-left items)) (result seed))
           (if-pair ('fold-left rest) (loop (cdr rest) (combine result (car rest))) result)))
        ((combine seed lefts rights)
         (do ((lefts lefts (cdr lefts))
              (rights rights (cdr rights))
              (result seed (combine result (car lefts) (car rights))))
             ((null? lefts) result)))
        ((combine seed . lists)
         (let loop ((lists lists) (result seed))
           (let ((items (heads 'fold-left lists)))
             (if items (loop (tails lists) (apply combine result items)) result))))))

    (define-combining map (lefts rights) (walk (map) lenient:map lists-agree?))
    (define for-each (walk (for-each) lenient:for-each lists-agree?))
    (define exists (walk (exists) lenient:any lists-agree?))
    (define for-all (walk (for-all) lenient:every lists-agree?))

    (define-combining fold-left (seed items) (walk (fold-left seed) lenient:fold-left lists-agree?))
    (define-combining fold-right (seed items)
      (walk (fold-right seed) lenient:fold-right lists-agree?))

    (define-combining vector-map (v w) (walk (vector-map) lenient:vector-map vectors-agree?))
    (define vector-for-each (walk (vector-for-each) lenient:vector-for-each vectors-agree?))
    (define string-for-each (walk (string-for-each) lenient:string-for-each strings-agree?))))
