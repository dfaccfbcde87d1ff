;;; `trace`, which shows calls and their results in the layout of Chez Scheme.
;;;
;;; A tail call is shown at the depth of its caller, and remains a tail call. It is recognised by
;;; having the continuation that the innermost traced call gave to its procedure.

(define-library (schist tracing)
  (import (scheme base)
          (only (schist core) call-with-frames raise-expected)
          (only (srfi 1) filter find partition)
          (only (schist chez-pretty) pretty-initial-indent pretty-line-length pretty-one-line-limit
                pretty-print))
  (export trace untrace trace-lambda trace-let trace-define)
  (begin
    (define-record-type level
      (make-level depth frames)
      #f
      (depth level-depth)
      (frames level-frames set-level-frames!))

    ;; A parameter, so that an escape restores it.
    (define innermost (make-parameter (make-level -1 'none)))

    (define (margin depth)
      (if (< depth 10)
          (substring "| | | | | " 0 (+ depth 1))
          (string-append "| | | |[" (number->string depth) "]")))

    (define (show depth objects)
      (let* ((margin (margin depth))
             (indent (string-length margin)))
        (write-string margin)
        (when (null? objects) (write-string "*** no values ***\n"))
        (do ((rest objects (cdr rest)))
            ((null? rest))
          (parameterize ((pretty-initial-indent indent)
                         (pretty-line-length 80)
                         (pretty-one-line-limit 80))
            (pretty-print (car rest)))
          (when (pair? (cdr rest)) (write-string (make-string indent #\space))))))

    (define (call-at level procedure arguments)
      (parameterize ((innermost level))
        (call-with-values
          (lambda ()
            (call-with-frames
              (lambda (frames)
                (set-level-frames! level frames)
                (apply procedure arguments))))
          (lambda results
            (show (level-depth level) results)
            (apply values results)))))

    (define (traced name procedure)
      (lambda arguments
        (call-with-frames
          (lambda (frames)
            (let* ((tail? (eq? frames (level-frames (innermost))))
                   (depth (+ (level-depth (innermost)) (if tail? 0 1))))
              (show depth (list (cons name arguments)))
              (if tail?
                  (apply procedure arguments)
                  (call-at (make-level depth 'none) procedure arguments)))))))

    (define-syntax trace-lambda
      (syntax-rules ()
        ((_ name formals first rest ...) (traced 'name (lambda formals first rest ...)))))

    (define-syntax trace-let
      (syntax-rules ()
        ((_ name ((variable init) ...) first rest ...)
         ((letrec ((name (trace-lambda name (variable ...) first rest ...))) name) init ...))))

    (define-syntax trace-define
      (syntax-rules ()
        ((_ (name . formals) first rest ...)
         (define name (trace-lambda name formals first rest ...)))
        ((_ name procedure) (define name (traced 'name procedure)))))

    ;;; Traced variables

    (define-record-type watch
      (make-watch name tracer current restore!)
      #f
      (name watch-name)
      (tracer watch-tracer)
      (current watch-current)
      (restore! watch-restore!))

    (define watches (vector '()))

    ;; A variable that has been assigned since is no longer traced.
    (define (active-watches)
      (filter (lambda (watch) (eq? ((watch-current watch)) (watch-tracer watch)))
              (vector-ref watches 0)))

    (define (start-tracing! name current assign!)
      (let ((procedure (current))
            (active (active-watches)))
        (unless (procedure? procedure) (raise-expected 'trace "a procedure" procedure))
        (unless (find (lambda (watch) (eq? (watch-tracer watch) procedure)) active)
          (assign! (traced name procedure))
          (let ((new (make-watch name (current) current (lambda () (assign! procedure)))))
            (vector-set! watches 0 (cons new active))))
        name))

    (define (stop-tracing! stop?)
      (let-values (((stopped kept)
                    (partition (lambda (watch) (stop? (watch-tracer watch))) (active-watches))))
        (vector-set! watches 0 kept)
        (for-each (lambda (watch) ((watch-restore! watch))) stopped)
        (reverse (map watch-name stopped))))

    (define-syntax trace
      (syntax-rules ()
        ((_) (reverse (map watch-name (active-watches))))
        ((_ name ...)
         (list (start-tracing! 'name (lambda () name) (lambda (value) (set! name value))) ...))))

    (define-syntax untrace
      (syntax-rules ()
        ((_) (stop-tracing! (lambda (tracer) #t)))
        ((_ name ...) (stop-tracing! (lambda (tracer) (memq tracer (list name ...)))))))))
