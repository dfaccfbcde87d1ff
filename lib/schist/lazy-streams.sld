;;; The primitive streams of SRFI 41, in which both the elements and the spine are delayed.
;;;
;;; Forcing a stream gives its node: () or (element . stream). An element is (#t . value), or
;;; (#f . thunk) until it is needed. Streams share elements, so passing one on evaluates nothing
;;; and keeps no part of the old stream alive.

(define-library (schist lazy-streams)
  (import (scheme base) (only (schist core) raise-expected))
  (export stream-null stream-cons stream? stream-null? stream-pair? stream-car stream-cdr
          stream-lambda
          lazily if-node join known delayed element-value check-stream)
  (begin
    ;; The state is a node, a thunk that gives a stream, or another stream that answers for it.
    (define-record-type stream
      (make-stream state)
      stream?
      (state stream-state set-stream-state!))

    (define (check-stream who object)
      (if (stream? object) object (raise-expected who "a stream" object)))

    (define-syntax lazily
      (syntax-rules ()
        ((_ body ...) (make-stream (lambda () body ...)))))

    (define (representative stream)
      (let ((state (stream-state stream)))
        (if (stream? state) (representative state) stream)))

    (define (node-of stream)
      (let ((state (stream-state stream)))
        (if (pair? state) state (force-node stream))))

    ;; A thunk that gives another delayed stream is replaced by that one's thunk, so a chain of any
    ;; length is forced in constant space, even while its first stream is alive.
    (define (force-node stream)
      (let ((state (stream-state stream)))
        (cond ((procedure? state)
               (let ((next (state)))
                 (unless (stream? next)
                   (error "expected a stream from `stream-lambda` or `stream-cons`, but got" next))
                 (let ((stream (representative stream))
                       (next (representative next)))
                   ;; The thunk may itself have forced this stream, or may have returned before.
                   (when (and (eq? (stream-state stream) state) (not (eq? stream next)))
                     (set-stream-state! stream (stream-state next))
                     (when (procedure? (stream-state next)) (set-stream-state! next stream)))
                   (force-node stream))))
              ((stream? state) (force-node state))
              (else state))))

    (define-syntax if-node
      (syntax-rules ()
        ((_ ((element rest) stream) more done)
         (let ((node (node-of stream)))
           (if (pair? node) (let ((element (car node)) (rest (cdr node))) more) done)))))

    (define (join element rest) (make-stream (cons element rest)))

    (define (known value) (cons #t value))

    (define-syntax delayed
      (syntax-rules ()
        ((_ expression) (cons #f (lambda () expression)))))

    (define (element-value element)
      (unless (car element)
        (let ((value ((cdr element))))
          (unless (car element)
            (set-car! element #t)
            (set-cdr! element value))))
      (cdr element))

    (define stream-null (make-stream '()))

    (define-syntax stream-cons
      (syntax-rules ()
        ((_ first rest) (join (delayed first) (lazily rest)))))

    (define-syntax stream-lambda
      (syntax-rules ()
        ((_ formals first rest ...) (lambda formals (lazily first rest ...)))))

    (define (stream-null? object) (and (stream? object) (null? (node-of object))))
    (define (stream-pair? object) (and (stream? object) (pair? (node-of object))))

    (define (first-node who stream)
      (let ((node (node-of (check-stream who stream))))
        (if (pair? node) node (raise-expected who "a stream that is not empty" stream-null))))

    (define (stream-car stream) (element-value (car (first-node 'stream-car stream))))
    (define (stream-cdr stream) (cdr (first-node 'stream-cdr stream)))))
