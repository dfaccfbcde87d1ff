;;; SRFI 158: generators and accumulators. This file has what transforms or consumes a generator.
;;;
;;; No operation calls its source before its own result is called.

(define-library (srfi 158)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core) raise-expected)
          (only (schist lists) check-count list-start if-pair)
          (schist accumulators)
          (schist generator-sources))
  (export generator circular-generator make-iota-generator make-range-generator
          make-coroutine-generator list->generator vector->generator reverse-vector->generator
          string->generator bytevector->generator make-for-each-generator make-unfold-generator
          gcons* gappend gflatten ggroup gmerge gmap gcombine gfilter gremove gstate-filter
          gtake gdrop gtake-while gdrop-while gdelete gdelete-neighbor-dups gindex gselect
          generator->list generator->reverse-list generator->vector generator->vector!
          generator->string generator-fold generator-for-each generator-map->list generator-find
          generator-count generator-any generator-every generator-unfold
          make-accumulator count-accumulator list-accumulator reverse-list-accumulator
          vector-accumulator reverse-vector-accumulator vector-accumulator!
          string-accumulator bytevector-accumulator bytevector-accumulator!
          sum-accumulator product-accumulator)
  (begin
    (define (check-source who object)
      (unless (procedure? object) (raise-expected who "a generator" object)))

    (define (check-sources who objects)
      (for-each (lambda (object) (check-source who object)) objects))

    (define (check-both who procedure source)
      (check-procedure who procedure)
      (check-source who source))

    ;; Runs `more` with the next item of `source`, or else gives `done`, or end of file by default.
    (define-syntax with-next
      (syntax-rules ()
        ((_ (item source) more) (with-next (item source) more item))
        ((_ (item source) more done) (let ((item (source))) (if (eof-object? item) done more)))))

    ;; A generator of lists that hold an item from each source.
    (define (zip who sources)
      (check-sources who sources)
      (lambda ()
        (let loop ((rest sources) (items '()))
          (if (null? rest)
              (reverse items)
              (with-next (item (car rest)) (loop (cdr rest) (cons item items)))))))

    ;;; Joining and splitting

    (define (gcons* first . others)
      (let ((rest (cons first others)))
        (check-source 'gcons* (list-ref rest (length others)))
        (lambda ()
          (let ((item (car rest)))
            (cond ((null? (cdr rest)) (item))
                  (else (set! rest (cdr rest)) item))))))

    (define (gappend . sources)
      (check-sources 'gappend sources)
      (lambda ()
        (let loop ()
          (cond ((null? sources) (eof-object))
                ((null? (cdr sources)) ((car sources)))
                (else (with-next (item (car sources))
                        item
                        (begin (set! sources (cdr sources)) (loop))))))))

    (define (gflatten source)
      (check-source 'gflatten source)
      (let ((rest '()))
        (lambda ()
          (let loop ()
            (if-pair ('gflatten rest)
              (let ((item (car rest)))
                (set! rest (cdr rest))
                item)
              (with-next (items source)
                (begin (set! rest (list-start 'gflatten items)) (loop))))))))

    (define ggroup
      (case-lambda
        ((source size)
         (check-source 'ggroup source)
         (unless (and (exact-integer? size) (> size 0))
           (raise-expected 'ggroup "a positive integer" size))
         (lambda ()
           (let ((group (generator->list source size)))
             (if (null? group) (eof-object) group))))
        ((source size padding)
         (gmap (lambda (group) (append group (make-list (- size (length group)) padding)))
               (ggroup source size)))))

    (define (merge-two less? left right)
      (let* ((unread (list 'unread)) (a unread) (b unread))
        (lambda ()
          (when (eq? a unread) (set! a (left)))
          (when (eq? b unread) (set! b (right)))
          (cond ((and (not (eof-object? b)) (or (eof-object? a) (less? b a)))
                 (let ((item b)) (set! b unread) item))
                ((eof-object? a) a)
                (else (let ((item a)) (set! a unread) item))))))

    ;; The merges form a balanced tree, so an item passes through few of them.
    (define (gmerge less? first . others)
      (check-procedure 'gmerge less?)
      (check-sources 'gmerge (cons first others))
      (let merge ((sources (cons first others)) (count (+ (length others) 1)))
        (if (= count 1)
            (car sources)
            (let ((half (quotient count 2)))
              (merge-two less? (merge sources half)
                         (merge (list-tail sources half) (- count half)))))))

    ;;; Mapping

    (define gmap
      (case-lambda
        ((procedure source)
         (check-both 'gmap procedure source)
         (lambda () (with-next (item source) (procedure item))))
        ((procedure first . others)
         (gmap (spreading 'gmap procedure) (zip 'gmap (cons first others))))))

    (define (spreading who procedure)
      (check-procedure who procedure)
      (lambda (items) (apply procedure items)))

    (define (spreading-before-seed who procedure)
      (check-procedure who procedure)
      (lambda (items seed) (apply procedure (append items (list seed)))))

    (define gcombine
      (case-lambda
        ((procedure seed source)
         (check-both 'gcombine procedure source)
         (lambda ()
           (with-next (item source)
             (let-values (((result next) (procedure item seed)))
               (set! seed next)
               result))))
        ((procedure seed first . others)
         (gcombine (spreading-before-seed 'gcombine procedure) seed
                   (zip 'gcombine (cons first others))))))

    ;;; Selecting

    (define-syntax keeping
      (syntax-rules ()
        ((_ (item source) keep?)
         (lambda () (let loop () (with-next (item source) (if keep? item (loop))))))))

    (define (gfilter keep? source)
      (check-both 'gfilter keep? source)
      (keeping (item source) (keep? item)))

    (define (gremove drop? source)
      (check-both 'gremove drop? source)
      (keeping (item source) (not (drop? item))))

    (define (gstate-filter judge state source)
      (check-both 'gstate-filter judge source)
      (keeping (item source)
        (let-values (((keep? next) (judge item state)))
          (set! state next)
          keep?)))

    (define gdelete
      (case-lambda
        ((unwanted source) (gdelete unwanted source equal?))
        ((unwanted source same?)
         (check-both 'gdelete same? source)
         (keeping (item source) (not (same? unwanted item))))))

    (define gdelete-neighbor-dups
      (case-lambda
        ((source) (gdelete-neighbor-dups source equal?))
        ((source same?)
         (check-both 'gdelete-neighbor-dups same? source)
         (let ((kept (eof-object)))
           (keeping (item source)
             (and (or (eof-object? kept) (not (same? kept item)))
                  (begin (set! kept item) #t)))))))

    (define gtake
      (case-lambda
        ((source count) (gtake source count (eof-object)))
        ((source count padding)
         (check-source 'gtake source)
         (check-count 'gtake count)
         (lambda ()
           (cond ((eq? count 0) (eof-object))
                 (else (set! count (- count 1))
                       (with-next (item source) item padding)))))))

    (define (gdrop source count)
      (check-source 'gdrop source)
      (check-count 'gdrop count)
      (keeping (item source)
        (or (eq? count 0) (begin (set! count (- count 1)) #f))))

    (define (gtake-while keep? source)
      (check-both 'gtake-while keep? source)
      (lambda ()
        (with-next (item source)
          (cond ((keep? item) item)
                (else (set! source eof-object) (eof-object))))))

    (define (gdrop-while drop? source)
      (check-both 'gdrop-while drop? source)
      (let ((dropping? #t))
        (keeping (item source)
          (begin (when dropping? (set! dropping? (drop? item)))
                 (not dropping?)))))

    (define (gindex source indexes)
      (check-sources 'gindex (list source indexes))
      (let ((position 0))
        (lambda ()
          (with-next (index indexes)
            (begin
              (unless (and (exact-integer? index) (>= index position))
                (error "gindex: expected indexes that increase from 0 or more, but got" index))
              (let loop ()
                (with-next (item source)
                  (begin (set! position (+ position 1))
                         (if (> position index) item (loop))))))))))

    (define (gselect source flags)
      (check-sources 'gselect (list source flags))
      (lambda ()
        (let loop ()
          (with-next (item source) (with-next (keep? flags) (if keep? item (loop)))))))

    ;;; Consuming

    (define generator-fold
      (case-lambda
        ((combine seed source)
         (check-both 'generator-fold combine source)
         (let loop ((result seed))
           (with-next (item source) (loop (combine item result)) result)))
        ((combine seed first . others)
         (generator-fold (spreading-before-seed 'generator-fold combine) seed
                         (zip 'generator-fold (cons first others))))))

    ;; `finish` is given the items, last first.
    (define-syntax define-collector
      (syntax-rules ()
        ((_ (name reversed) finish)
         (define name
           (case-lambda
             ((source)
              (check-source 'name source)
              (let ((reversed (generator-fold cons '() source))) finish))
             ((source count)
              (check-source 'name source)
              (check-count 'name count)
              (name (gtake source count))))))))

    (define-collector (generator->reverse-list reversed) reversed)
    (define-collector (generator->list reversed) (reverse reversed))
    (define-collector (generator->vector reversed) (list->vector (reverse reversed)))
    (define-collector (generator->string reversed) (list->string (reverse reversed)))

    (define (generator->vector! v at source)
      (check-position 'generator->vector! at (vector-length v))
      (check-source 'generator->vector! source)
      (generator-fold (lambda (item count) (vector-set! v (+ at count) item) (+ count 1))
                      0
                      (gtake source (- (vector-length v) at))))

    (define generator-for-each
      (case-lambda
        ((procedure source)
         (check-both 'generator-for-each procedure source)
         (let loop ()
           (with-next (item source) (begin (procedure item) (loop)) (if #f #f))))
        ((procedure first . others)
         (generator-for-each (spreading 'generator-for-each procedure)
                             (zip 'generator-for-each (cons first others))))))

    (define generator-map->list
      (case-lambda
        ((procedure source)
         (check-both 'generator-map->list procedure source)
         (reverse (generator-fold (lambda (item items) (cons (procedure item) items)) '() source)))
        ((procedure first . others)
         (generator-map->list (spreading 'generator-map->list procedure)
                              (zip 'generator-map->list (cons first others))))))

    (define (generator-find match? source)
      (check-both 'generator-find match? source)
      (let loop () (with-next (item source) (if (match? item) item (loop)) #f)))

    (define (generator-count match? source)
      (check-both 'generator-count match? source)
      (generator-fold (lambda (item count) (if (match? item) (+ count 1) count)) 0 source))

    (define (generator-any match source)
      (check-both 'generator-any match source)
      (let loop () (with-next (item source) (or (match item) (loop)) #f)))

    (define (generator-every match source)
      (check-both 'generator-every match source)
      (let loop ((last #t))
        (and last (with-next (item source) (loop (match item)) last))))

    (define (generator-unfold source unfold . arguments)
      (check-both 'generator-unfold unfold source)
      (apply unfold eof-object? values (lambda (item) (source)) (source) arguments))))
