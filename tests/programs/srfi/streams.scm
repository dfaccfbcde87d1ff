;; SRFI 41, under both its names.
(import (scheme base) (scheme write) (srfi 41) (scheme stream))

(define (show . items)
  (write items)
  (newline))

(define-syntax show-failures
  (syntax-rules ()
    ((_ expression ...)
     (begin
       (guard (e (#t (apply show (error-object-message e) (error-object-irritants e))))
         expression
         (show 'no-error))
       ...))))

(define (show-streams . streams) (apply show (map (lambda (s) (stream->list 6 s)) streams)))

(define naturals (stream-from 0))
(define fibonacci (stream-cons 0 (stream-cons 1 (stream-map + fibonacci (stream-cdr fibonacci)))))

(show-streams fibonacci (list->stream '(1 2)) (port->stream (open-input-string "ab"))
              (stream-constant 1 2) (stream-iterate square 2) (stream-range 3 0)
              (stream-unfold - (lambda (n) (< n 5)) (lambda (n) (+ n 2)) 0))
(show-streams (stream-append) (stream-append (stream 'a) stream-null naturals)
              (stream-concat (stream (stream 1) (stream) (stream 2 3)))
              (stream-drop 5 (stream 1)) (stream-drop-while even? (stream 0 1 2))
              (stream-take-while even? naturals) (stream-filter odd? naturals)
              (stream-scan + 0 (stream 1 2)) (stream-zip naturals (stream 'a 'b)))
(show-streams
  (stream-of (list x z) (x in naturals) (y in (stream-range 0 x)) (odd? y) (z is (- y))))
(call-with-values
  (lambda () (stream-unfolds (lambda (n) (values (+ n 1) (and (odd? n) (list n)) '())) 0))
  show-streams)
(stream-for-each show naturals (stream 'a))

(define (classify s)
  (stream-match s
    (() 'empty)
    ((_ x) (list 'two x))
    ((x y . _) (= x y) 'twins)
    ((x . rest) (stream-null? rest) x)
    (whole (stream-ref whole 2))))
(show (map classify (list stream-null (stream (car 0) 1) (stream-constant 1) (stream 7) naturals)))

;; Elements are evaluated once, and only on demand, whichever stream they are reached through.
(let* ((s (stream (begin (show 'evaluated) 1) (car 0)))
       (reversed (stream-reverse (stream-take 2 (stream-append s (stream-cons 0 (car 0)))))))
  (show (stream-length reversed))
  (show (stream-ref reversed 1) (stream-car s)))

;; A stream that forces itself keeps the answer that came first.
(letrec* ((depth 0)
          (s (stream-let again ()
               (set! depth (+ depth 1))
               (if (= depth 1) (begin (stream-car s) (stream 'outer)) (stream 'inner)))))
  (show (stream-car s)))

(show-failures
  (stream-car stream-null)
  (stream-cdr '(1))
  (stream-null? (stream-cdr (stream-cons 1 2)))
  (stream-ref (stream 1) 1)
  (stream->list -1 naturals)
  (stream-map car '(1))
  (stream-filter naturals odd?)
  (stream-car (stream-concat (stream 1)))
  (stream-match naturals (() 0)))
