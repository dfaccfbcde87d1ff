;;; SRFI 41: streams. The primitives are in `(schist lazy-streams)`.
;;;
;;; A thunk keeps its variables alive until it returns. So a loop that passes over elements on its
;;; way to a stream takes each step `lazily`, and leaves the looping to whoever forces it.

(define-library (srfi 41)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core) raise-expected)
          (schist lazy-streams))
  (export stream-null stream-cons stream? stream-null? stream-pair? stream-car stream-cdr
          stream-lambda define-stream list->stream port->stream stream stream->list stream-append
          stream-concat stream-constant stream-drop stream-drop-while stream-filter stream-fold
          stream-for-each stream-from stream-iterate stream-length stream-let stream-map
          stream-match stream-of stream-range stream-ref stream-reverse stream-scan stream-take
          stream-take-while stream-unfold stream-unfolds stream-zip)
  (begin
    ;;; Arguments

    (define (check who suitable? description object)
      (unless (suitable? object) (raise-expected who description object)))

    (define (check-procedure who object) (check who procedure? "a procedure" object))

    (define (check-count who n)
      (unless (and (exact-integer? n) (>= n 0)) (raise-expected who "a non-negative integer" n)))

    (define (check-streams who streams) (map (lambda (s) (check-stream who s)) streams))

    ;;; Syntax

    (define-syntax define-stream
      (syntax-rules ()
        ((_ (name . formals) first rest ...) (define name (stream-lambda formals first rest ...)))))

    (define-syntax stream-let
      (syntax-rules ()
        ((_ tag ((name value) ...) first rest ...)
         (let tag ((name value) ...) (lazily first rest ...)))))

    (define-syntax stream
      (syntax-rules ()
        ((_ expression ...) (elements->stream (list (delayed expression) ...)))))

    (define-syntax stream-match
      (syntax-rules ()
        ((_ expression clause ...)
         (let ((subject (check-stream 'stream-match expression)))
           (match-clauses subject clause ...)))))

    (define-syntax match-clauses
      (syntax-rules ()
        ((_ subject) (error "stream-match: no clause matches the stream"))
        ((_ subject (pattern result) clause ...)
         (match-clauses subject (pattern #t result) clause ...))
        ((_ subject (pattern fender result) clause ...)
         (let ((fail (lambda () (match-clauses subject clause ...))))
           (match-shape subject pattern () (if fender result (fail)) (fail))))))

    ;; No element is evaluated until the whole shape is known to match.
    (define-syntax match-shape
      (syntax-rules (_)
        ((match s () bindings yes no) (if (stream-null? s) (let bindings yes) no))
        ((match s (_ . more) bindings yes no)
         (if-node ((element rest) s) (match-shape rest more bindings yes no) no))
        ((match s (name . more) (binding ...) yes no)
         (if-node ((element rest) s)
           (match-shape rest more (binding ... (name (element-value element))) yes no)
           no))
        ((match s _ bindings yes no) (let bindings yes))
        ((match s name (binding ...) yes no) (let (binding ... (name s)) yes))))

    (define-syntax stream-of
      (syntax-rules ()
        ((_ expression clause ...) (lazily (comprehend expression stream-null clause ...)))))

    ;; `after` is an expression for the stream that follows the results of these clauses.
    (define-syntax comprehend
      (syntax-rules (in is)
        ((_ expression after) (join (delayed expression) after))
        ((_ expression after (name in source) clause ...)
         (stream-let next ((s (check-stream 'stream-of source)))
           (if-node ((element rest) s)
             (let ((name (element-value element))) (comprehend expression (next rest) clause ...))
             after)))
        ((_ expression after (name is value) clause ...)
         (let ((name value)) (comprehend expression after clause ...)))
        ((_ expression after test clause ...)
         (if test (comprehend expression after clause ...) after))))

    ;;; Making streams

    (define (prepend-reversed elements s)
      (if (null? elements) s (prepend-reversed (cdr elements) (join (car elements) s))))

    (define (elements->stream elements) (prepend-reversed (reverse elements) stream-null))

    (define (list->stream items)
      (check 'list->stream list? "a list" items)
      (elements->stream (map known items)))

    (define port->stream
      (case-lambda
        (() (port->stream (current-input-port)))
        ((port)
         (check 'port->stream input-port? "an input port" port)
         (stream-let next ()
           (let ((char (read-char port)))
             (if (eof-object? char) stream-null (join (known char) (next))))))))

    (define (stream-constant . items)
      (letrec ((cycle (lazily (prepend-reversed (reverse (map known items)) cycle))))
        (if (null? items) stream-null cycle)))

    (define (stream-iterate procedure base)
      (check-procedure 'stream-iterate procedure)
      (let next ((value base))
        (join (known value) (lazily (next (procedure value))))))

    (define stream-from
      (case-lambda
        ((first) (stream-from first 1))
        ((first step)
         (check 'stream-from number? "a number" first)
         (check 'stream-from number? "a number" step)
         (stream-let next ((n first))
           (join (known n) (next (+ n step)))))))

    (define stream-range
      (case-lambda
        ((first past) (stream-range first past (if (< first past) 1 -1)))
        ((first past step)
         (check 'stream-range real? "a real number" first)
         (check 'stream-range real? "a real number" past)
         (check 'stream-range real? "a real number" step)
         (stream-let next ((n first))
           (if (if (> step 0) (< n past) (> n past))
               (join (known n) (next (+ n step)))
               stream-null)))))

    (define (stream-unfold mapper continue? successor base)
      (check-procedure 'stream-unfold mapper)
      (check-procedure 'stream-unfold continue?)
      (check-procedure 'stream-unfold successor)
      (stream-map mapper (stream-take-while continue? (stream-iterate successor base))))

    ;; The results share one stream of steps, each a list of the generator's values. The first is
    ;; taken at once, since it tells how many results there are.
    (define (stream-unfolds generator seed)
      (define (step seed) (call-with-values (lambda () (generator seed)) list))
      (check-procedure 'stream-unfolds generator)
      (let ((first (step seed)))
        (check 'stream-unfolds pair? "a seed from the generator" first)
        (do ((steps (stream-iterate (lambda (previous) (step (car previous))) first))
             (index (- (length first) 1) (- index 1))
             (results '() (cons (select-results index steps) results)))
            ((= index 0) (apply values results)))))

    (define-stream (select-results index steps)
      (let ((result (list-ref (stream-car steps) index)))
        (cond ((not result) (select-results index (stream-cdr steps)))
              ((null? result) stream-null)
              ((pair? result) (join (known (car result)) (select-results index (stream-cdr steps))))
              (else (error "stream-unfolds: expected (value), () or #f, but got" result)))))

    ;;; Streams from streams

    (define (stream-append . streams)
      (let next ((streams (check-streams 'stream-append streams)))
        (cond ((null? streams) stream-null)
              ((null? (cdr streams)) (car streams))
              (else (let ((others (cdr streams)))
                      (followed-by (car streams) (lazily (next others))))))))

    (define-stream (followed-by s after)
      (if-node ((element rest) s) (join element (followed-by rest after)) after))

    (define (stream-concat streams)
      (stream-let next ((streams (check-stream 'stream-concat streams)))
        (if-node ((element rest) streams)
          (let ((s (element-value element)))
            (unless (stream? s) (error "stream-concat: expected a stream as an element, but got" s))
            (followed-by s (next rest)))
          stream-null)))

    (define (stream-take n s)
      (check-count 'stream-take n)
      (let next ((n n) (s (check-stream 'stream-take s)))
        (if (= n 0)
            stream-null
            (lazily (if-node ((element rest) s) (join element (next (- n 1) rest)) stream-null)))))

    (define (stream-drop n s)
      (check-count 'stream-drop n)
      (let next ((n n) (s (check-stream 'stream-drop s)))
        (if (= n 0) s (lazily (if-node ((element rest) s) (next (- n 1) rest) stream-null)))))

    (define (stream-take-while keep? s)
      (check-procedure 'stream-take-while keep?)
      (stream-let next ((s (check-stream 'stream-take-while s)))
        (if-node ((element rest) s)
          (if (keep? (element-value element)) (join element (next rest)) stream-null)
          stream-null)))

    (define (stream-drop-while drop? s)
      (check-procedure 'stream-drop-while drop?)
      (stream-let next ((s (check-stream 'stream-drop-while s)))
        (if-node ((element rest) s) (if (drop? (element-value element)) (next rest) s) s)))

    (define (stream-filter keep? s)
      (check-procedure 'stream-filter keep?)
      (stream-let next ((s (check-stream 'stream-filter s)))
        (if-node ((element rest) s)
          (if (keep? (element-value element)) (join element (next rest)) (next rest))
          stream-null)))

    (define (stream-scan procedure base s)
      (check-procedure 'stream-scan procedure)
      (let next ((total base) (s (check-stream 'stream-scan s)))
        (join (known total)
              (lazily (if-node ((element rest) s)
                        (next (procedure total (element-value element)) rest)
                        stream-null)))))

    (define (stream-reverse s)
      (stream-let next ((s (check-stream 'stream-reverse s)) (reversed stream-null))
        (if-node ((element rest) s) (next rest (join element reversed)) reversed)))

    ;; Calls `more` with the streams' first elements and their rests, or `done` if one is empty.
    (define (split-streams streams more done)
      (let next ((streams streams) (elements '()) (rests '()))
        (if (null? streams)
            (more (reverse elements) (reverse rests))
            (if-node ((element rest) (car streams))
              (next (cdr streams) (cons element elements) (cons rest rests))
              (done)))))

    (define-stream (map-streams procedure streams)
      (split-streams streams
                     (lambda (elements rests)
                       (join (delayed (apply procedure (map element-value elements)))
                             (map-streams procedure rests)))
                     (lambda () stream-null)))

    (define stream-map
      (case-lambda
        ((procedure s)
         (check-procedure 'stream-map procedure)
         (stream-let next ((s (check-stream 'stream-map s)))
           (if-node ((element rest) s)
             (join (delayed (procedure (element-value element))) (next rest))
             stream-null)))
        ((procedure s . others)
         (check-procedure 'stream-map procedure)
         (map-streams procedure (check-streams 'stream-map (cons s others))))))

    (define (stream-zip s . others) (map-streams list (check-streams 'stream-zip (cons s others))))

    ;;; Consuming streams

    (define (stream-fold procedure base s)
      (check-procedure 'stream-fold procedure)
      (let next ((total base) (s (check-stream 'stream-fold s)))
        (if-node ((element rest) s) (next (procedure total (element-value element)) rest) total)))

    (define stream-for-each
      (case-lambda
        ((procedure s)
         (check-procedure 'stream-for-each procedure)
         (let next ((s (check-stream 'stream-for-each s)))
           (if-node ((element rest) s)
             (begin (procedure (element-value element)) (next rest))
             (if #f #f))))
        ((procedure s . others)
         (check-procedure 'stream-for-each procedure)
         (let next ((streams (check-streams 'stream-for-each (cons s others))))
           (split-streams streams
                          (lambda (elements rests)
                            (apply procedure (map element-value elements))
                            (next rests))
                          (lambda () (if #f #f)))))))

    (define stream->list
      (case-lambda
        ((s) (reverse (stream-fold (lambda (items item) (cons item items)) '() s)))
        ((n s) (stream->list (stream-take n s)))))

    (define (stream-length s)
      (let next ((count 0) (s (check-stream 'stream-length s)))
        (if-node ((element rest) s) (next (+ count 1) rest) count)))

    (define (stream-ref s n)
      (check-count 'stream-ref n)
      (let next ((left n) (s (check-stream 'stream-ref s)))
        (if-node ((element rest) s)
          (if (= left 0) (element-value element) (next (- left 1) rest))
          (raise-expected 'stream-ref "an index within the stream" n))))))
