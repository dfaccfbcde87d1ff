;;; The enumerations of R6RS. A set is an integer, with a bit for each symbol of its universe.

(define-library (rnrs enums)
  (import (scheme base)
          (only (schist core) if-named raise-expected)
          (only (srfi 1) every filter fold)
          (only (srfi 151) arithmetic-shift bit-set? bitwise-and bitwise-andc2 bitwise-ior)
          (rnrs hashtables))
  (export make-enumeration enum-set-universe enum-set-indexer enum-set-constructor enum-set->list
          enum-set-member? enum-set-subset? enum-set=? enum-set-union enum-set-intersection
          enum-set-difference enum-set-complement enum-set-projection define-enumeration)
  (begin
    (define-record-type enum-set
      (make-set symbols indexes bits)
      enum-set?
      ;; The universe in order, and the place of each symbol. Sets of one type share both.
      (symbols set-symbols)
      (indexes set-indexes)
      (bits set-bits))

    (define (check-set who object)
      (unless (enum-set? object) (raise-expected who "an enum set" object)))

    (define (check-symbol who object)
      (unless (symbol? object) (raise-expected who "a symbol" object)))

    (define (with-bits set bits) (make-set (set-symbols set) (set-indexes set) bits))
    (define (all-bits indexes) (- (arithmetic-shift 1 (hashtable-size indexes)) 1))
    (define (index-in set symbol) (hashtable-ref (set-indexes set) symbol #f))

    (define (make-enumeration symbols)
      (unless (and (list? symbols) (every symbol? symbols))
        (raise-expected 'make-enumeration "a list of symbols" symbols))
      (let* ((indexes (make-eq-hashtable))
             (distinct (filter (lambda (symbol)
                                 (and (not (hashtable-contains? indexes symbol))
                                      (begin
                                        (hashtable-set! indexes symbol (hashtable-size indexes))
                                        #t)))
                               symbols)))
        (make-set distinct indexes (all-bits indexes))))

    (define (enum-set-universe set)
      (check-set 'enum-set-universe set)
      (with-bits set (all-bits (set-indexes set))))

    (define (enum-set-indexer set)
      (check-set 'enum-set-indexer set)
      (lambda (symbol)
        (check-symbol 'enum-set-indexer symbol)
        (index-in set symbol)))

    (define (subset-of set symbols)
      (define (add symbol bits)
        (let ((index (index-in set symbol)))
          (unless index (raise-expected 'enum-set-constructor "a symbol of the universe" symbol))
          (bitwise-ior bits (arithmetic-shift 1 index))))
      (unless (list? symbols) (raise-expected 'enum-set-constructor "a list of symbols" symbols))
      (with-bits set (fold add 0 symbols)))

    (define (enum-set-constructor set)
      (check-set 'enum-set-constructor set)
      (lambda (symbols) (subset-of set symbols)))

    (define (enum-set-member? symbol set)
      (check-symbol 'enum-set-member? symbol)
      (check-set 'enum-set-member? set)
      (let ((index (index-in set symbol)))
        (and index (bit-set? index (set-bits set)))))

    (define (enum-set->list set)
      (check-set 'enum-set->list set)
      (filter (lambda (symbol) (enum-set-member? symbol set)) (set-symbols set)))

    (define (same-type? left right) (eq? (set-indexes left) (set-indexes right)))

    (define (enum-set-subset? small large)
      (check-set 'enum-set-subset? small)
      (check-set 'enum-set-subset? large)
      (if (same-type? small large)
          (zero? (bitwise-andc2 (set-bits small) (set-bits large)))
          (and (every (lambda (symbol) (index-in large symbol)) (set-symbols small))
               (every (lambda (symbol) (enum-set-member? symbol large)) (enum-set->list small)))))

    (define (enum-set=? left right)
      (and (enum-set-subset? left right) (enum-set-subset? right left)))

    (define (combine who operation left right)
      (check-set who left)
      (check-set who right)
      (unless (same-type? left right) (raise-expected who "a set of the same enumeration" right))
      (with-bits left (operation (set-bits left) (set-bits right))))

    (define (enum-set-union left right) (combine 'enum-set-union bitwise-ior left right))
    (define (enum-set-difference from set) (combine 'enum-set-difference bitwise-andc2 from set))

    (define (enum-set-intersection left right)
      (combine 'enum-set-intersection bitwise-and left right))

    (define (enum-set-complement set) (enum-set-difference (enum-set-universe set) set))

    (define (enum-set-projection set onto)
      (check-set 'enum-set-projection onto)
      (subset-of onto (filter (lambda (symbol) (index-in onto symbol)) (enum-set->list set))))

    (define-syntax define-enumeration
      (syntax-rules ()
        ((_ type (symbol ...) constructor)
         (begin
           (define universe (make-enumeration '(symbol ...)))
           (define-syntax type
             (syntax-rules ()
               ((_ name)
                (if-named name ((... ...) (symbol ...))
                  'name
                  (syntax-error "this is not in the enumeration:" name)))))
           (define-syntax constructor
             (syntax-rules ()
               ((_ chosen (... ...)) (subset-of universe (list (type chosen) (... ...))))))))))))
