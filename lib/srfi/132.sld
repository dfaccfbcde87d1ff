;;; SRFI 132: sorting. Every sort is the same stable merge sort.
;;;
;;; It works on copies, so a comparison that raises an error leaves the argument as it was.

(define-library (srfi 132)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core) fixnum? raise-expected)
          (only (schist control) capture-count)
          (only (schist lists) not-a-list list-start if-pair)
          (schist merge-sort))
  (export list-sorted? list-sort list-sort! list-stable-sort list-stable-sort!
          list-merge list-merge! list-delete-neighbor-dups list-delete-neighbor-dups!
          vector-sorted? vector-sort vector-sort! vector-stable-sort vector-stable-sort!
          vector-merge vector-merge!
          vector-delete-neighbor-dups vector-delete-neighbor-dups!
          vector-find-median vector-find-median! vector-select! vector-separate!)
  (begin

    ;;; Arguments

    ;; Other Schemes' sorts take the procedure second, so this is the likeliest mistake.
    (define (check-procedure who object)
      (unless (procedure? object) (raise-expected who "a procedure as its first argument" object)))

    (define (size-of who v)
      (if (vector? v) (vector-length v) (raise-expected who "a vector" v)))

    (define (check-range who v start end)
      (let ((size (size-of who v)))
        (unless (and (fixnum? start) (fixnum? end) (<= 0 start end size))
          (raise-expected who "a start and an end within the vector" (list start end)))))

    ;; Defines a procedure whose last two arguments, a range of the vector `v`, are optional.
    (define-syntax define-on-range
      (syntax-rules ()
        ((_ (name procedure v argument ... (start end)) body ...)
         (define name
           (case-lambda
             ((procedure v argument ...) (name procedure v argument ... 0))
             ((procedure v argument ... start)
              (check-procedure 'name procedure)
              (name procedure v argument ... start (size-of 'name v)))
             ((procedure v argument ... start end)
              (check-procedure 'name procedure)
              (check-range 'name v start end)
              body ...))))))

    ;;; Lists

    (define (sort-to-vector who less? items)
      (check-procedure who less?)
      (unless (list? items) (not-a-list who items))
      (merge-sort! less? (list->vector items)))

    (define (list-sort less? items)
      (vector->list (sort-to-vector 'list-sort less? items)))

    (define (list-sort! less? items)
      (let ((sorted (sort-to-vector 'list-sort! less? items)))
        (do ((rest items (cdr rest))
             (i 0 (+ i 1)))
            ((null? rest) items)
          (set-car! rest (vector-ref sorted i)))))

    (define (list-sorted? less? items)
      (let loop ((rest (list-start 'list-sorted? items)))
        (if-pair ('list-sorted? rest)
          (let ((next (cdr rest)))
            (and (not (and (pair? next) (less? (car next) (car rest))))
                 (loop next)))
          #t)))

    (define (list-delete-neighbor-dups same? items)
      (let keep ((rest (list-start 'list-delete-neighbor-dups items)))
        (if-pair ('list-delete-neighbor-dups rest)
          (let ((kept (car rest)))
            (let skip ((rest (cdr rest)))
              (if (and (pair? rest) (same? kept (car rest)))
                  (skip (cdr rest))
                  (cons kept (keep rest)))))
          '())))

    (define (list-merge! less? lefts rights)
      (let ((head (list #f)))
        (let merge ((last head)
                    (left (list-start 'list-merge! lefts))
                    (right (list-start 'list-merge! rights)))
          (if-pair ('list-merge! left)
            (if-pair ('list-merge! right)
              (cond ((less? (car right) (car left))
                     (set-cdr! last right)
                     (merge right left (cdr right)))
                    (else (set-cdr! last left) (merge left (cdr left) right)))
              (set-cdr! last left))
            (set-cdr! last right)))
        (cdr head)))

    (define (list-delete-neighbor-dups! same? items)
      (let keep ((kept (list-start 'list-delete-neighbor-dups! items)))
        (if-pair ('list-delete-neighbor-dups! kept)
          (cond ((and (pair? (cdr kept)) (same? (car kept) (cadr kept)))
                 (set-cdr! kept (cddr kept))
                 (keep kept))
                (else (keep (cdr kept))))
          items)))

    ;; Each synonym is a procedure of its own, so that an error can name it.
    (define (list-stable-sort less? items) (list-sort less? items))
    (define (list-stable-sort! less? items) (list-sort! less? items))

    ;;; Vectors

    (define-on-range (vector-sort less? v (start end))
      (merge-sort! less? (vector-copy v start end)))

    (define-on-range (vector-sort! less? v (start end))
      (vector-copy! v start (merge-sort! less? (vector-copy v start end))))

    (define-on-range (vector-stable-sort less? v (start end))
      (vector-sort less? v start end))

    (define-on-range (vector-stable-sort! less? v (start end))
      (vector-sort! less? v start end))

    (define-on-range (vector-sorted? less? v (start end))
      (let loop ((i (+ start 1)))
        (or (>= i end)
            (and (not (less? (vector-ref v i) (vector-ref v (- i 1))))
                 (loop (+ i 1))))))

    (define (optional options index default)
      (if (< index (length options)) (list-ref options index) default))

    ;; `bounds` holds as many of `left`'s start and end and `right`'s start and end as were given.
    (define (merge-within who less? left right bounds)
      (let ((i (optional bounds 0 0))
            (left-end (optional bounds 1 (size-of who left)))
            (j (optional bounds 2 0))
            (right-end (optional bounds 3 (size-of who right))))
        (check-range who left i left-end)
        (check-range who right j right-end)
        (merge-ranges less? left i left-end right j right-end)))

    (define (vector-merge less? left right . bounds)
      (merge-within 'vector-merge less? left right bounds))

    (define (vector-merge! less? to left right . options)
      (let* ((start (optional options 0 0))
             (bounds (if (null? options) '() (cdr options)))
             (result (merge-within 'vector-merge! less? left right bounds)))
        (check-range 'vector-merge! to start (+ start (vector-length result)))
        (vector-copy! to start result)))

    ;; Returns the end of the elements that are kept.
    (define-on-range (vector-delete-neighbor-dups! same? v (start end))
      (let loop ((from start) (to start))
        (cond ((= from end) to)
              ((and (> to start) (same? (vector-ref v (- to 1)) (vector-ref v from)))
               (loop (+ from 1) to))
              (else (vector-set! v to (vector-ref v from))
                    (loop (+ from 1) (+ to 1))))))

    (define-on-range (vector-delete-neighbor-dups same? v (start end))
      (list->vector (list-delete-neighbor-dups same? (vector->list v start end))))

    ;;; Selection

    (define (swap! v i j)
      (let ((item (vector-ref v i)))
        (vector-set! v i (vector-ref v j))
        (vector-set! v j item)))

    ;; Puts at `target` the element that sorting would, with none greater before it and none less
    ;; after. Pseudo-random pivots and a three-way split keep that linear on ordered or equal data.
    (define (select! less? v target start end)
      (let narrow ((start start) (end end) (random 1))
        (let ((pivot (vector-ref v (+ start (modulo random (- end start)))))
              (random (modulo (* random 48271) 2147483647)))
          (let split ((low start) (i start) (high end))
            (cond ((= i high)
                   (cond ((< target low) (narrow start low random))
                         ((>= target high) (narrow high end random))))
                  ((eq? (vector-ref v i) pivot) (split low (+ i 1) high))
                  ((less? (vector-ref v i) pivot) (swap! v low i) (split (+ low 1) (+ i 1) high))
                  ((less? pivot (vector-ref v i)) (swap! v i (- high 1)) (split low i (- high 1)))
                  (else (split low (+ i 1) high)))))))

    (define-on-range (vector-select! less? v k (start end))
      (unless (and (fixnum? k) (< -1 k (- end start)))
        (raise-expected 'vector-select! "an index within the range" k))
      (select! less? v (+ start k) start end)
      (vector-ref v (+ start k)))

    (define-on-range (vector-separate! less? v k (start end))
      (unless (and (fixnum? k) (<= 0 k (- end start)))
        (raise-expected 'vector-separate! "a count within the range" k))
      (when (< 0 k (- end start))
        (select! less? v (+ start k) start end)))

    (define (median size element if-empty options)
      (let ((middle (quotient size 2))
            (mean (optional options 0 (lambda (x y) (/ (+ x y) 2)))))
        (cond ((= size 0) if-empty)
              ((odd? size) (element middle))
              (else (mean (element (- middle 1)) (element middle))))))

    (define (vector-find-median less? v if-empty . options)
      (check-procedure 'vector-find-median less?)
      (median (size-of 'vector-find-median v) (lambda (k) (selected less? v k)) if-empty options))

    ;; A second return from a comparison would find the copy rearranged, which a sort does not mind.
    (define (selected less? v k)
      (let* ((captures (capture-count))
             (item (vector-select! less? (vector-copy v) k)))
        (if (eq? captures (capture-count)) item (vector-ref (vector-sort less? v) k))))

    ;; The SRFI has this one leave the vector sorted.
    (define (vector-find-median! less? v if-empty . options)
      (vector-sort! less? v)
      (median (vector-length v) (lambda (k) (vector-ref v k)) if-empty options))))
