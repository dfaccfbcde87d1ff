;;; SRFI 128: comparators. The default one's procedures are in `(schist default-order)`.

(define-library (srfi 128)
  (import (scheme base)
          (scheme case-lambda)
          (only (scheme char) char-foldcase)
          (only (schist core) raise-expected equal-hash)
          (only (srfi 69) string-hash string-ci-hash hash-by-identity)
          (schist default-order))
  (export comparator? comparator-ordered? comparator-hashable?
          make-comparator make-pair-comparator make-list-comparator make-vector-comparator
          make-eq-comparator make-eqv-comparator make-equal-comparator
          boolean-hash char-hash char-ci-hash string-hash string-ci-hash symbol-hash number-hash
          hash-bound hash-salt make-default-comparator default-hash comparator-register-default!
          comparator-type-test-predicate comparator-equality-predicate
          comparator-ordering-predicate comparator-hash-function
          comparator-test-type comparator-check-type comparator-hash
          =? <? >? <=? >=? comparator-if<=>)
  (begin
    (define-record-type comparator
      (new-comparator member? same? less? hash)
      comparator?
      (member? comparator-type-test-predicate)
      (same? comparator-equality-predicate)
      (less? comparator-ordering-predicate)
      (hash comparator-hash-function))

    (define (no-ordering a b)
      (error "the comparator has no ordering predicate, so it cannot order" a b))

    (define (no-hash object . bound)
      (error "the comparator has no hash function, so it cannot hash" object))

    (define (comparator-ordered? comparator)
      (not (eq? (comparator-ordering-predicate comparator) no-ordering)))

    (define (comparator-hashable? comparator)
      (not (eq? (comparator-hash-function comparator) no-hash)))

    (define (comparator-test-type comparator object)
      ((comparator-type-test-predicate comparator) object))

    (define (comparator-check-type comparator object)
      (if (comparator-test-type comparator object)
          #t
          (raise-expected 'comparator-check-type "a value of the comparator's type" object)))

    (define (comparator-hash comparator object)
      ((comparator-hash-function comparator) object))

    ;;; Constructors

    (define (anything? object) #t)

    (define (check-procedures who . objects)
      (for-each (lambda (object)
                  (unless (procedure? object) (raise-expected who "a procedure" object)))
                objects))

    ;; As in SRFI 114, #t is a type test that accepts anything, or the equality of the order.
    (define (make-comparator member? same? less? hash)
      (let ((member? (if (eq? member? #t) anything? member?))
            (same? (if (and (eq? same? #t) less?)
                       (lambda (a b) (not (or (less? a b) (less? b a))))
                       same?))
            (less? (or less? no-ordering))
            (hash (or hash no-hash)))
        (check-procedures 'make-comparator member? same? less? hash)
        (new-comparator member? same? less? hash)))

    ;; A comparator of compound values can order or hash only if those of its `parts` all can.
    (define (compound-comparator parts member? same? less? hash)
      (new-comparator member? same?
                      (if (memq #f (map comparator-ordered? parts)) no-ordering less?)
                      (if (memq #f (map comparator-hashable? parts)) no-hash hash)))

    (define (make-pair-comparator cars cdrs)
      (compound-comparator
       (list cars cdrs)
       (lambda (object)
         (and (pair? object)
              (comparator-test-type cars (car object))
              (comparator-test-type cdrs (cdr object))))
       (lambda (a b) (and (=? cars (car a) (car b)) (=? cdrs (cdr a) (cdr b))))
       (lambda (a b)
         (if (=? cars (car a) (car b)) (<? cdrs (cdr a) (cdr b)) (<? cars (car a) (car b))))
       (lambda (pair)
         (mix-hashes (comparator-hash cars (car pair)) (comparator-hash cdrs (cdr pair))))))

    (define (make-list-comparator elements sequence? empty? head tail)
      (check-procedures 'make-list-comparator sequence? empty? head tail)
      (compound-comparator
       (list elements)
       (lambda (object)
         (and (sequence? object)
              (let loop ((rest object))
                (or (empty? rest)
                    (and (comparator-test-type elements (head rest)) (loop (tail rest)))))))
       (lambda (a b)
         (let loop ((a a) (b b))
           (cond ((empty? a) (empty? b))
                 ((empty? b) #f)
                 (else (and (=? elements (head a) (head b)) (loop (tail a) (tail b)))))))
       (lambda (a b)
         (let loop ((a a) (b b))
           (cond ((empty? b) #f)
                 ((empty? a) #t)
                 ((=? elements (head a) (head b)) (loop (tail a) (tail b)))
                 (else (<? elements (head a) (head b))))))
       (lambda (sequence)
         (do ((rest sequence (tail rest))
              (hash 1 (mix-hashes hash (comparator-hash elements (head rest)))))
             ((empty? rest) hash)))))

    (define (make-vector-comparator elements sequence? size ref)
      (define (first-difference a b end)
        (let loop ((i 0))
          (cond ((= i end) #f)
                ((=? elements (ref a i) (ref b i)) (loop (+ i 1)))
                (else i))))
      (check-procedures 'make-vector-comparator sequence? size ref)
      (compound-comparator
       (list elements)
       (lambda (object)
         (and (sequence? object)
              (let loop ((i (- (size object) 1)))
                (or (< i 0) (and (comparator-test-type elements (ref object i)) (loop (- i 1)))))))
       (lambda (a b) (and (= (size a) (size b)) (not (first-difference a b (size a)))))
       (lambda (a b)
         (if (= (size a) (size b))
             (let ((i (first-difference a b (size a))))
               (and i (<? elements (ref a i) (ref b i))))
             (< (size a) (size b))))
       (lambda (sequence)
         (do ((i (- (size sequence) 1) (- i 1))
              (hash 1 (mix-hashes hash (comparator-hash elements (ref sequence i)))))
             ((< i 0) hash)))))

    ;; `same?` tells apart some values that the default order does not, such as 1 and 1.0.
    ;; Those are ordered by the numbers that `tie-breaker` gives them.
    (define (finer-comparator same? tie-breaker)
      (define (less? a b)
        (and (not (same? a b))
             (let ((order (default-order a b)))
               (if (eq? order 0) (< (tie-breaker a) (tie-breaker b)) (< order 0)))))
      (new-comparator anything? same? less? default-hash))

    (define eq-comparator (finer-comparator eq? hash-by-identity))
    (define eqv-comparator (finer-comparator eqv? hash-by-identity))
    (define equal-comparator (finer-comparator equal? equal-hash))
    (define default-comparator (new-comparator anything? default=? default<? default-hash))

    (define (make-eq-comparator) eq-comparator)
    (define (make-eqv-comparator) eqv-comparator)
    (define (make-equal-comparator) equal-comparator)
    (define (make-default-comparator) default-comparator)

    (define (comparator-register-default! comparator)
      (register-type! (comparator-type-test-predicate comparator)
                      (comparator-equality-predicate comparator)
                      (comparator-ordering-predicate comparator)
                      (comparator-hash-function comparator)))

    ;;; Hash functions

    (define (boolean-hash object)
      (if (boolean? object) (equal-hash object) (raise-expected 'boolean-hash "a boolean" object)))

    (define (symbol-hash object)
      (if (symbol? object) (equal-hash object) (raise-expected 'symbol-hash "a symbol" object)))

    (define (char-hash char) (char->integer char))
    (define (char-ci-hash char) (char->integer (char-foldcase char)))

    (define-syntax hash-bound (syntax-rules () ((_) 4294967296)))
    (define-syntax hash-salt (syntax-rules () ((_) 2654435769)))

    ;;; Comparing

    (define-syntax define-relation
      (syntax-rules ()
        ((_ (name comparator a b) holds?)
         (define name
           (case-lambda
             ((comparator a b) holds?)
             ((comparator first second . others)
              (let loop ((left first) (right second) (others others))
                (and (name comparator left right)
                     (or (null? others) (loop right (car others) (cdr others)))))))))))

    (define-relation (=? comparator a b) ((comparator-equality-predicate comparator) a b))
    (define-relation (<? comparator a b) ((comparator-ordering-predicate comparator) a b))
    (define-relation (>? comparator a b) (<? comparator b a))
    (define-relation (<=? comparator a b) (or (=? comparator a b) (<? comparator a b)))
    (define-relation (>=? comparator a b) (or (=? comparator a b) (<? comparator b a)))

    (define-syntax comparator-if<=>
      (syntax-rules ()
        ((_ left right less same greater)
         (comparator-if<=> default-comparator left right less same greater))
        ((_ chosen left right less same greater)
         (let ((comparator chosen) (a left) (b right))
           (cond ((<? comparator a b) less)
                 ((=? comparator a b) same)
                 (else greater))))))))
