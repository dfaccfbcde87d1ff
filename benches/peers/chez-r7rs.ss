;;; The R7RS names that Chez Scheme lacks or spells differently. Enough for
;;; benchmark programs; not a conformance layer.
(library (chez-r7rs)
  (export define-record-type error raise-continuable error-object? error-object-message
          error-object-irritants square exact-integer? truncate-quotient truncate-remainder
          floor-quotient floor-remainder floor/ truncate/ current-jiffy jiffies-per-second
          current-second flush-output-port read-line write-string read-string member assoc
          string-map vector-append string->vector vector->string list-set! digit-value
          bytevector-append vector-copy string-copy string->utf8 utf8->string
          open-output-file call-with-output-file with-output-to-file
          make-hash-table hash-table-ref/default hash-table-set! hash-table-delete!
          hash-table-exists? hash-table-update!/default hash-table-size hash-table-fold)
  (import (except (chezscheme) define-record-type error raise-continuable flush-output-port
                  member assoc vector-copy string-copy string->utf8 utf8->string
                  open-output-file call-with-output-file with-output-to-file make-hash-table)
          (prefix (chezscheme) chez:))

  (define-syntax define-record-type
    (lambda (form)
      (syntax-case form ()
        [(_ type (make arg ...) is? (field get set ...) ...)
         (with-syntax ([(spec ...)
                        (map (lambda (f) (syntax-case f ()
                                           [(n g) #'(immutable n g)]
                                           [(n g s) #'(mutable n g s)]))
                             #'((field get set ...) ...))]
                       [(init ...)
                        (map (lambda (f)
                               (and (memp (lambda (a) (bound-identifier=? a f)) #'(arg ...)) f))
                             #'(field ...))])
           #'(chez:define-record-type (type make is?)
               (nongenerative) (sealed #t) (fields spec ...)
               (protocol (lambda (new) (lambda (arg ...) (new init ...))))))])))

  (define (error message . irritants)
    (raise (condition (make-error) (make-message-condition message)
                      (make-irritants-condition irritants))))
  (define (raise-continuable x) (chez:raise-continuable x))
  (define (error-object? x) (condition? x))
  (define (error-object-message c) (condition-message c))
  (define (error-object-irritants c) (condition-irritants c))

  (define (square x) (* x x))
  (define (exact-integer? x) (or (fixnum? x) (bignum? x)))
  (define (truncate-quotient a b) (quotient a b))
  (define (truncate-remainder a b) (remainder a b))
  (define (floor-remainder a b) (modulo a b))
  (define (floor-quotient a b) (quotient (- a (modulo a b)) b))
  (define (floor/ a b) (values (floor-quotient a b) (modulo a b)))
  (define (truncate/ a b) (values (quotient a b) (remainder a b)))
  (define (digit-value c) (and (char<=? #\0 c #\9) (char- c #\0)))

  (define (jiffies-per-second) 1000000)
  (define (current-jiffy)
    (let ([t (current-time 'time-monotonic)])
      (+ (* 1000000 (time-second t)) (quotient (time-nanosecond t) 1000))))
  (define (current-second)
    (let ([t (current-time)]) (+ (time-second t) (/ (time-nanosecond t) 1e9))))

  (define flush-output-port
    (case-lambda [() (chez:flush-output-port (current-output-port))]
                 [(p) (chez:flush-output-port p)]))
  (define read-line (case-lambda [() (get-line (current-input-port))] [(p) (get-line p)]))
  (define read-string
    (case-lambda [(k) (get-string-n (current-input-port) k)] [(k p) (get-string-n p k)]))
  (define write-string
    (case-lambda [(s) (put-string (current-output-port) s)] [(s p) (put-string p s)]))
  (define (open-output-file name) (chez:open-output-file name 'replace))
  (define (call-with-output-file name f) (chez:call-with-output-file name f 'replace))
  (define (with-output-to-file name f) (chez:with-output-to-file name f 'replace))

  (define member
    (case-lambda [(x l) (chez:member x l)] [(x l same?) (memp (lambda (y) (same? x y)) l)]))
  (define assoc
    (case-lambda [(x l) (chez:assoc x l)] [(x l same?) (assp (lambda (y) (same? x y)) l)]))
  (define (list-set! l k x) (set-car! (list-tail l k) x))
  (define (string-map f . strings) (list->string (apply map f (map string->list strings))))
  (define (string->vector s) (list->vector (string->list s)))
  (define (vector->string v) (list->string (vector->list v)))
  ;; Chez Scheme has had its own since version 10.
  (meta-cond
    [(top-level-bound? 'vector-append) (begin)]
    [else (define (vector-append . vectors) (list->vector (apply append (map vector->list vectors))))])
  (define (bytevector-append . bs)
    (u8-list->bytevector (apply append (map bytevector->u8-list bs))))
  (define string-copy
    (case-lambda [(s) (chez:string-copy s)]
                 [(s from) (substring s from (string-length s))]
                 [(s from to) (substring s from to)]))
  (define vector-copy
    (case-lambda [(v) (chez:vector-copy v)]
                 [(v from) (vector-copy v from (vector-length v))]
                 [(v from to)
                  (let ([copy (make-vector (- to from))])
                    (do ([i from (+ i 1)]) ((= i to) copy)
                      (vector-set! copy (- i from) (vector-ref v i))))]))
  (define (string->utf8 s) (chez:string->utf8 s))
  (define (utf8->string b) (chez:utf8->string b))

  ;; SRFI 69. Each test gets the kind of table that Chez has for it, and the operations are
  ;; Chez's own under other names.
  (define make-hash-table
    (case-lambda [() (make-hashtable equal-hash equal?)]
                 [(same?) (cond [(eq? same? eq?) (make-eq-hashtable)]
                                [(eq? same? eqv?) (make-eqv-hashtable)]
                                [(eq? same? string=?) (make-hashtable string-hash string=?)]
                                [else (make-hashtable equal-hash same?)])]
                 [(same? hash) (make-hashtable hash same?)]))
  (alias hash-table-ref/default hashtable-ref)
  (alias hash-table-set! hashtable-set!)
  (alias hash-table-delete! hashtable-delete!)
  (alias hash-table-exists? hashtable-contains?)
  (alias hash-table-update!/default hashtable-update!)
  (alias hash-table-size hashtable-size)
  (define (hash-table-fold table combine result)
    (let-values ([(keys entries) (hashtable-entries table)])
      (do ([i 0 (fx+ i 1)]
           [result result (combine (vector-ref keys i) (vector-ref entries i) result)])
          ((fx= i (vector-length keys)) result)))))
