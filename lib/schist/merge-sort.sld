;;; A stable merge sort of vectors, whose comparison may return more than once.
;;;
;;; The sort works in place, for speed, until a comparison captures a continuation. From then on
;;; the vectors must stay as they are for a second return, so the rest is done with lists. Each
;;; procedure that works in place gives #f, or else the list that it made instead. In a program
;;; that never captures, the count of captures is a constant and all this costs nothing.

(define-library (schist merge-sort)
  (import (scheme base)
          (only (schist core) fixnum?)
          (only (schist control) capture-count)
          (only (schist lists) list-start if-pair))
  (export list-merge merge-sort! merge-ranges)
  (begin

    ;;; With lists

    ;; An element of `rights` goes first only if it is strictly less, which keeps the sort stable.
    (define (list-merge less? lefts rights)
      (let merge ((left (list-start 'list-merge lefts)) (right (list-start 'list-merge rights)))
        (if-pair ('list-merge left)
          (if-pair ('list-merge right)
            (if (less? (car right) (car left))
                (cons (car right) (merge left (cdr right)))
                (cons (car left) (merge (cdr left) right)))
            left)
          right)))

    ;; Merges the list `lefts` with a range of `v` that has yet to be sorted.
    (define (merge-with-unsorted less? lefts v start end)
      (list-merge less? lefts
                  (if (<= (- end start) 1)
                      (vector->list v start end)
                      (let ((middle (quotient (+ start end) 2)))
                        (merge-with-unsorted less? (merge-with-unsorted less? '() v start middle)
                                             v middle end)))))

    ;; Each of these takes over from a procedure below, just after a comparison.
    (define (finish-merge less? right-first? done lefts rights)
      (append done
              (if right-first?
                  (cons (car rights) (list-merge less? lefts (cdr rights)))
                  (cons (car lefts) (list-merge less? (cdr lefts) rights)))))

    (define (finish-insertion less? earlier? item v start hole next end)
      (let ((front (if earlier?
                       (append (list-merge less? (vector->list v start (- hole 1)) (list item))
                               (list (vector-ref v (- hole 1))))
                       (append (vector->list v start hole) (list item)))))
        (merge-with-unsorted less? (append front (vector->list v (+ hole 1) (+ next 1)))
                             v (+ next 1) end)))

    ;;; In place

    ;; The usual orders of the usual elements need no call.
    (define-syntax if-precedes
      (syntax-rules ()
        ((_ (less? x y) if-so if-not (answer if-captured))
         (let ((a x) (b y) (yes (lambda () if-so)) (no (lambda () if-not)))
           (cond ((and (fixnum? a) (fixnum? b) (eq? less? <)) (if (< a b) (yes) (no)))
                 ((and (fixnum? a) (fixnum? b) (eq? less? >)) (if (> a b) (yes) (no)))
                 (else (let ((captures (capture-count)))
                         (define (finish answer) if-captured)
                         (if (less? a b)
                             (if (eq? captures (capture-count)) (yes) (finish #t))
                             (if (eq? captures (capture-count)) (no) (finish #f))))))))))

    (define (merge-into! less? to start left i left-end right j right-end)
      (define (drain at from i end)
        (and (< i end)
             (begin (vector-set! to at (vector-ref from i))
                    (drain (+ at 1) from (+ i 1) end))))
      (cond ((= i left-end) (drain start right j right-end))
            ((= j right-end) (drain start left i left-end))
            (else
             (let merge ((at start) (i i) (x (vector-ref left i)) (j j) (y (vector-ref right j)))
               (if-precedes (less? y x)
                 (let ((j (+ j 1)))
                   (vector-set! to at y)
                   (if (< j right-end)
                       (merge (+ at 1) i x j (vector-ref right j))
                       (drain (+ at 1) left i left-end)))
                 (let ((i (+ i 1)))
                   (vector-set! to at x)
                   (if (< i left-end)
                       (merge (+ at 1) i (vector-ref left i) j y)
                       (drain (+ at 1) right j right-end)))
                 (answer (finish-merge less? answer (vector->list to start at)
                                       (vector->list left i left-end)
                                       (vector->list right j right-end))))))))

    (define (insertion-sort! less? v start end)
      (let insert ((next (+ start 1)))
        (and (< next end)
             (let ((item (vector-ref v next)))
               (define (drop-at hole) (vector-set! v hole item) (insert (+ next 1)))
               (let shift ((hole next))
                 (if (> hole start)
                     (if-precedes (less? item (vector-ref v (- hole 1)))
                       (begin (vector-set! v hole (vector-ref v (- hole 1))) (shift (- hole 1)))
                       (drop-at hole)
                       (answer (finish-insertion less? answer item v start hole next end)))
                     (drop-at hole)))))))

    (define longest-insertion-sort 6)

    (define (finished v items) (if items (list->vector items) v))

    ;; Gives the sorted vector, which is `v` unless a comparison has captured a continuation.
    ;;
    ;; `to` and `from` start with the same elements, and swap roles at each level, so no level
    ;; copies its result back.
    (define (merge-sort! less? v)
      (finished
        v
        (let sort! ((to v) (from (vector-copy v)) (start 0) (end (vector-length v)))
          (if (<= (- end start) longest-insertion-sort)
              (insertion-sort! less? to start end)
              (let ((middle (quotient (+ start end) 2)))
                (cond ((sort! from to start middle)
                       => (lambda (lefts) (merge-with-unsorted less? lefts from middle end)))
                      ((sort! from to middle end)
                       => (lambda (rights)
                            (list-merge less? (vector->list from start middle) rights)))
                      (else (merge-into! less? to start from start middle from middle end))))))))

    (define (merge-ranges less? left i left-end right j right-end)
      (let ((result (make-vector (+ (- left-end i) (- right-end j)))))
        (finished result (merge-into! less? result 0 left i left-end right j right-end))))))
