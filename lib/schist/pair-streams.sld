;;; The streams of SICP and MIT Scheme: the empty list, or a pair of an item and a promise.
;;;
;;; Programs rely on that shape, since many define their own `stream-cdr`. A walk holds only the
;;; rest of its stream, and forces no tail that its result does not need.

(define-library (schist pair-streams)
  (import (scheme base)
          (scheme case-lambda)
          (scheme lazy)
          (scheme write)
          (only (schist core) raise-expected)
          (only (schist lists) check-count list-start if-pair))
  (export cons-stream the-empty-stream stream-nil stream-pair? stream-null? empty-stream?
          stream-car stream-cdr stream-first stream-rest stream list->stream stream->list
          stream-ref stream-head stream-tail stream-length stream-last-pair
          stream-map stream-for-each stream-filter stream-append stream-flatmap flatten-stream
          singleton-stream interleave stream-enumerate-interval integers-starting-from
          add-streams mul-streams scale-stream display-stream display-line)
  (begin
    (define-syntax cons-stream
      (syntax-rules ()
        ((_ item rest) (cons item (delay rest)))))

    (define the-empty-stream '())
    (define stream-nil '())

    (define (stream-pair? object) (and (pair? object) (promise? (cdr object))))
    (define (stream-null? object) (null? object))
    (define (empty-stream? object) (null? object))

    (define (non-empty who items)
      (if (stream-pair? items) items (raise-expected who "a non-empty stream" items)))

    (define (more? who items)
      (cond ((stream-pair? items) #t)
            ((null? items) #f)
            (else (raise-expected who "a stream" items))))

    (define (next items) (force (cdr items)))

    (define (stream-car items) (car (non-empty 'stream-car items)))
    (define (stream-cdr items) (next (non-empty 'stream-cdr items)))
    (define (stream-first items) (car (non-empty 'stream-first items)))
    (define (stream-rest items) (next (non-empty 'stream-rest items)))

    ;;; Making streams

    (define (list->stream items)
      (let loop ((rest (list-start 'list->stream items)))
        (if-pair ('list->stream rest) (cons-stream (car rest) (loop (cdr rest))) '())))

    (define (stream . items) (list->stream items))
    (define (singleton-stream item) (cons-stream item '()))

    (define (stream-enumerate-interval low high)
      (if (> low high) '() (cons-stream low (stream-enumerate-interval (+ low 1) high))))

    (define (integers-starting-from start)
      (cons-stream start (integers-starting-from (+ start 1))))

    ;;; Parts

    (define (too-short who index)
      (raise-expected who "an index within the stream" index))

    (define (skip who items count)
      (check-count who count)
      (let loop ((rest items) (left count))
        (cond ((eq? left 0) rest)
              ((more? who rest) (loop (next rest) (- left 1)))
              (else (too-short who count)))))

    (define (stream-tail items count) (skip 'stream-tail items count))

    (define (stream-ref items index)
      (let ((rest (skip 'stream-ref items index)))
        (if (more? 'stream-ref rest) (car rest) (too-short 'stream-ref index))))

    ;; At most `limit` items, as a list.
    (define (front who items limit)
      (check-count who limit)
      (let loop ((rest items) (left limit) (found '()))
        (cond ((or (eq? left 0) (not (more? who rest))) (reverse found))
              ((eq? left 1) (reverse (cons (car rest) found)))
              (else (loop (next rest) (- left 1) (cons (car rest) found))))))

    ;; Every tail is forced already, as in MIT Scheme.
    (define (stream-head items count)
      (let ((found (front 'stream-head items count)))
        (unless (= (length found) count) (too-short 'stream-head count))
        (do ((rest (reverse found) (cdr rest))
             (head '() (cons (car rest) (make-promise head))))
            ((null? rest) head))))

    (define stream->list
      (case-lambda
        ((items)
         (do ((rest items (next rest))
              (found '() (cons (car rest) found)))
             ((not (more? 'stream->list rest)) (reverse found))))
        ((items limit)
         (if (number? items) (front 'stream->list limit items) (front 'stream->list items limit)))))

    (define (stream-length items)
      (do ((rest items (next rest))
           (count 0 (+ count 1)))
          ((not (more? 'stream-length rest)) count)))

    (define (stream-last-pair items)
      (let ((rest (next (non-empty 'stream-last-pair items))))
        (if (null? rest) items (stream-last-pair rest))))

    ;;; Whole streams

    (define (all-more? who streams)
      (or (null? streams) (and (more? who (car streams)) (all-more? who (cdr streams)))))

    (define stream-map
      (case-lambda
        ((procedure items)
         (if (more? 'stream-map items)
             (cons-stream (procedure (car items)) (stream-map procedure (next items)))
             '()))
        ((procedure first . others)
         (let loop ((streams (cons first others)))
           (if (all-more? 'stream-map streams)
               (cons-stream (apply procedure (map car streams)) (loop (map next streams)))
               '())))))

    (define (stream-for-each visit first . others)
      (let loop ((streams (cons first others)))
        (when (all-more? 'stream-for-each streams)
          (apply visit (map car streams))
          (loop (map next streams)))))

    ;; With `delay-force`, a long run of rejected items is not held by the promise being forced.
    (define (stream-filter keep? items)
      (define (after tail) (delay-force (search (force tail))))
      (define (search rest)
        (cond ((not (more? 'stream-filter rest)) (make-promise '()))
              ((keep? (car rest)) (make-promise (cons (car rest) (after (cdr rest)))))
              (else (after (cdr rest)))))
      (force (search items)))

    (define (stream-append . streams)
      (let loop ((items '()) (others streams))
        (cond ((null? others) items)
              ((more? 'stream-append items) (cons-stream (car items) (loop (next items) others)))
              (else (loop (car others) (cdr others))))))

    ;; `others` is a promise.
    (define (alternate who items others)
      (if (more? who items)
          (cons-stream (car items) (alternate who (force others) (cdr items)))
          (force others)))

    (define (interleave lefts rights) (alternate 'interleave lefts (make-promise rights)))

    ;; Interleaves, as the book's does, so that an endless stream does not hide those after it.
    (define (flatten-stream streams)
      (cond ((not (more? 'flatten-stream streams)) '())
            ((null? (car streams)) (flatten-stream (next streams)))
            (else
             (alternate 'flatten-stream (car streams) (delay (flatten-stream (next streams)))))))

    (define (stream-flatmap procedure items) (flatten-stream (stream-map procedure items)))

    (define (add-streams lefts rights) (stream-map + lefts rights))
    (define (mul-streams lefts rights) (stream-map * lefts rights))
    (define (scale-stream items factor) (stream-map (lambda (item) (* item factor)) items))

    (define (display-line object)
      (newline)
      (display object))

    (define (display-stream items) (stream-for-each display-line items))))
