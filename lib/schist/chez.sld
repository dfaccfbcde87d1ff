;;; The procedures and simple macros that `(chezscheme)` has beyond R6RS, or in place of R6RS's.

(define-library (schist chez)
  (import (rename (except (scheme base) case parameterize)
                  (get-output-string output-so-far))
          (only (schist core) void %discard-buffer!)
          (only (schist numbers) add1 sub1)
          (only (srfi 1) append! last-pair reverse!)
          (srfi 111)
          (srfi 151)
          (rnrs arithmetic fixnums)
          (rnrs arithmetic flonums)
          (rnrs hashtables)
          (only (rnrs lists) exists for-all)
          (only (schist sicp) 1+ 1- -1+ real-time)
          (prefix (only (schist sicp) random) everyday:)
          (only (schist everyday-control) call/1cc fluid-let time with-input-from-string
                with-output-to-string)
          (only (schist everyday-lists) atom? list* list-head)
          (only (schist everyday-tables) hashtable-values make-hash-table get-hash-table
                put-hash-table! remove-hash-table! hash-table-for-each)
          (only (srfi 69) hash-table?)
          (only (schist devices) check-port port-open?)
          (schist tracing)
          (schist chez-numbers)
          (schist chez-syntax)
          (schist chez-tables))
  (export
    ;; Syntax and control
    case (rename cond exclusive-cond) record-case rec define-values fluid-let parameterize
    make-parameter call/1cc void time trace untrace trace-define trace-lambda trace-let

    ;; Numbers
    add1 sub1 1+ 1- -1+ nonnegative? nonpositive? bignum? ratnum? isqrt random integer-length
    (rename arithmetic-shift ash) (rename bitwise-and logand) (rename bitwise-ior logor)
    (rename bitwise-ior logior) (rename bitwise-xor logxor) (rename bitwise-not lognot)
    logtest logbit? logbit0 logbit1

    ;; Fixnums and flonums
    (rename greatest-fixnum most-positive-fixnum) (rename least-fixnum most-negative-fixnum)
    (rename fx=? fx=) (rename fx<? fx<) (rename fx>? fx>) (rename fx<=? fx<=) (rename fx>=? fx>=)
    fx1+ fx1- fxabs fxnonnegative? fxnonpositive? fxquotient (rename fxquotient fx/) fxremainder
    fxmodulo fxsll fxsra fxsrl (rename fxand fxlogand) (rename fxior fxlogor)
    (rename fxior fxlogior) (rename fxxor fxlogxor) (rename fxnot fxlognot) fxlogtest fxlogbit?
    (rename fl=? fl=) (rename fl<? fl<) (rename fl>? fl>) (rename fl<=? fl<=) (rename fl>=? fl>=)
    flnonnegative? flnonpositive? flonum->fixnum $flonum->digits

    ;; Lists, vectors, strings and boxes
    atom? (rename for-all andmap) (rename exists ormap) last-pair list-head list* append! reverse!
    vector-append box box? unbox set-box!

    ;; Tables. None is weak, and those for `eq?` and for symbols accept any table.
    hashtable-values hashtable-cell hashtable-cells eq-hashtable? symbol-hashtable?
    (rename make-eq-hashtable make-weak-eq-hashtable)
    (rename make-eqv-hashtable make-weak-eqv-hashtable)
    (rename hashtable-ref eq-hashtable-ref) (rename hashtable-ref symbol-hashtable-ref)
    (rename hashtable-set! eq-hashtable-set!) (rename hashtable-set! symbol-hashtable-set!)
    (rename hashtable-cell eq-hashtable-cell) (rename hashtable-cell symbol-hashtable-cell)
    (rename hashtable-contains? eq-hashtable-contains?)
    (rename hashtable-contains? symbol-hashtable-contains?)
    (rename hashtable-update! eq-hashtable-update!)
    (rename hashtable-update! symbol-hashtable-update!)
    (rename hashtable-delete! eq-hashtable-delete!)
    (rename hashtable-delete! symbol-hashtable-delete!)
    make-hash-table hash-table? get-hash-table put-hash-table! remove-hash-table!
    hash-table-for-each getprop putprop remprop property-list

    ;; Ports and printing
    port-closed? char-ready?
    open-input-string open-output-string get-output-string with-input-from-string
    with-output-to-string

    ;; The system
    real-time)
  (begin
    (define (port-closed? port)
      (check-port 'port-closed? port)
      (not (port-open? port)))

    (define (get-output-string port)
      (let ((text (output-so-far port)))
        (%discard-buffer! port)
        text))

    (define (random bound) (everyday:random bound))))
