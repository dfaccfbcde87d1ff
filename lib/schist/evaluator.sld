;;; Runs expanded code, by turning each of its nodes into a procedure of the current rib.
;;;
;;; A rib is a vector of the rib outside it and then its variables. An evaluated procedure is an
;;; ordinary one, so compiled code calls it as any other, and tail calls and continuations need nothing.
;;; `runtime/eval/code.rs` makes the nodes:
;;;
;;;   variable = (local depth slot)
;;;            | (recursive depth slot name)    it may have no value yet
;;;            | (global number name)           in a cell
;;;            | (linked index name)            its value is in the linkage
;;;            | (compiled index name)          a reader and a writer of it are
;;;   node     = variable | (constant value) | (define variable node) | (set! variable node)
;;;            | (if node node node) | (begin node ...) | (call place node node ...)
;;;            | (lambda name count rest? node) | (case-lambda name lambda ...)
;;;            | (let (node ...) node) | (letrec (node ...) node)
;;;            | (primitive name index place node ...) | (at place node)
;;;
;;; A place is noted just before its operation, in case that fails. Only transformers have any but #f.
;;;
;;; `common/expander/program/linkage.rs` describes the linkage.

(define-library (schist evaluator)
  (runs-user-code)
  (import (schist core)
          (only (schist lists) length map)
          (only (schist operators) no-value defined-value)
          (only (schist records) inherits? check-inherits))
  (export is-started? start-evaluator run run-all latest-place forget-place! cell-holding)
  (begin
    (define linked #f)

    (define (is-started?) (and linked #t))

    (define (start-evaluator syntax-descriptor)
      (set! linked (linkage))
      (%start-expander (vector-ref linked 0) (make-code #f #f) syntax-descriptor))

    (define (run node) ((compile node) #f))

    (define (run-all nodes)
      (cond ((null? nodes) (void))
            ((null? (cdr nodes)) (run (car nodes)))
            (else (run (car nodes)) (run-all (cdr nodes)))))

    (define latest (list #f))
    (define (latest-place) (car latest))
    (define (forget-place!) (set-car! latest #f))

    ;; The test spares the write barrier.
    (define-syntax at
      (syntax-rules ()
        ((_ place operation ...) (begin (when (fixnum? place) (set-car! latest place)) (operation ...)))))

    (define (compile node)
      (case (car node)
        ((local) (compile-local (cadr node) (caddr node)))
        ((constant) (let ((value (cadr node))) (lambda (rib) value)))
        ((primitive) (compile-primitive (cadr node) (caddr node) (cadddr node) (cddddr node)))
        ((call) (compile-call (cadr node) (caddr node) (map compile (cdddr node))))
        ((if) (compile-if (cadr node) (compile (caddr node)) (compile (cadddr node))))
        ((at) (let ((place (cadr node)) (value (compile (caddr node))))
                (lambda (rib) (at place value rib))))
        ((begin) (compile-sequence (cdr node)))
        ((lambda) (compile-lambda node))
        ((case-lambda) (compile-clauses (cadr node) (cddr node)))
        ((let) (compile-let (map compile (cadr node)) (compile (caddr node))))
        ((letrec) (compile-letrec (map compile (cadr node)) (compile (caddr node))))
        ((define) (compile-assignment (cadr node) (compile (caddr node))))
        ((set!)
         (let ((check (compile (cadr node))) (value (compile (caddr node))))
           (compile-assignment (cadr node) (lambda (rib) (let ((new (value rib))) (check rib) new)))))
        (else (compile-variable node))))

    (define (fail message . irritants) (raise-assertion message irritants))

    (define (fail-about name message . irritants)
      (raise-error (%string-append "`" (symbol->string name) "` " message) irritants))

    ;;; Variables

    (define cells (vector))

    ;; A pair of the value and the name.
    (define (cell-of node)
      (let ((number (cadr node)) (old cells))
        (when (>= number (vector-length old))
          (set! cells (make-vector (* 2 (+ number 1)) #f))
          (do ((index 0 (+ index 1)))
              ((= index (vector-length old)))
            (vector-set! cells index (vector-ref old index))))
        (unless (vector-ref cells number)
          (vector-set! cells number (cons no-value (caddr node))))
        (vector-ref cells number)))

    ;; The number of the first cell that holds `value`, or #f.
    (define (cell-holding value)
      (let loop ((number 0))
        (cond ((= number (vector-length cells)) #f)
              ((and (vector-ref cells number) (eq? (car (vector-ref cells number)) value)) number)
              (else (loop (+ number 1))))))

    (define-syntax cell-value
      (syntax-rules ()
        ((_ cell)
         (let ((value (car cell)))
           (if (eq? value no-value) (defined-value value (cdr cell)) value)))))

    (define (outer rib depth)
      (if (eq? depth 0) rib (outer (vector-ref rib 0) (- depth 1))))

    (define (compile-local depth slot)
      (case depth
        ((0) (lambda (rib) (vector-ref rib slot)))
        ((1) (lambda (rib) (vector-ref (vector-ref rib 0) slot)))
        ((2) (lambda (rib) (vector-ref (vector-ref (vector-ref rib 0) 0) slot)))
        (else (lambda (rib) (vector-ref (outer rib depth) slot)))))

    (define (compile-variable node)
      (case (car node)
        ((global) (let ((cell (cell-of node))) (lambda (rib) (cell-value cell))))
        ((linked) (let ((value (vector-ref linked (cadr node)))) (lambda (rib) value)))
        ((compiled)
         (let ((reader (car (vector-ref linked (cadr node)))) (name (caddr node)))
           (lambda (rib) (defined-value (reader) name))))
        (else
         (let ((local (compile-local (cadr node) (caddr node))) (name (cadddr node)))
           (lambda (rib)
             (let ((value (local rib)))
               (if (eq? value no-value)
                   (fail "variable used before it is initialized:" name)
                   value)))))))

    (define (compile-assignment variable value)
      (case (car variable)
        ((global) (let ((cell (cell-of variable))) (lambda (rib) (set-car! cell (value rib)))))
        ((local recursive)
         (let ((depth (cadr variable)) (slot (caddr variable)))
           (lambda (rib) (vector-set! (outer rib depth) slot (value rib)))))
        (else
         (let ((writer (and (eq? (car variable) 'compiled)
                            (cdr (vector-ref linked (cadr variable))))))
           (lambda (rib)
             (if writer
                 (writer (value rib))
                 (fail-about (caddr variable) "is compiled in its library, and cannot be changed")))))))

    ;;; Control

    (define (compile-sequence nodes)
      (let ((first (compile (car nodes))))
        (if (null? (cdr nodes))
            first
            (let ((rest (compile-sequence (cdr nodes))))
              (lambda (rib) (first rib) (rest rib))))))

    (define (values-in rib operands)
      (if (null? operands)
          '()
          (let ((first ((car operands) rib)))
            (cons first (values-in rib (cdr operands))))))

    ;; A procedure of `rib` that gives `(head ... value ...)` the values of a short list of `operands`,
    ;; or else gives `longer`. Nothing is allocated until all are known, as `(schist values)` needs.
    (define-syntax spreading
      (syntax-rules ()
        ((_ rib operands bindings (head ...) longer)
         (let-syntax ((spread (syntax-rules ::: ()
                                ((_ (name select) :::)
                                 (let ((name (select operands)) :::)
                                   (lambda (rib)
                                     (let* bindings (let* ((name (name rib)) :::) (head ... name :::)))))))))
           (case (length operands)
             ((0) (spread))
             ((1) (spread (a car)))
             ((2) (spread (a car) (b cadr)))
             ((3) (spread (a car) (b cadr) (c caddr)))
             ((4) (spread (a car) (b cadr) (c caddr) (d cadddr)))
             (else (lambda (rib) (let* bindings longer))))))))

    (define-syntax calling
      (syntax-rules ()
        ((_ rib place callee operands)
         (spreading rib operands ((procedure callee)) (at place procedure)
           (let ((all (values-in rib operands)))
             (at place if (procedure? procedure) (apply-to-list procedure all) (procedure)))))))

    (define (compile-call place callee operands)
      (if (eq? (car callee) 'global)
          (let ((cell (cell-of callee))) (calling rib place (cell-value cell) operands))
          (let ((callee (compile callee))) (calling rib place (callee rib) operands))))

    (define-syntax enter
      (syntax-rules ()
        ((_ body value ...) (body (vector value ...)))))

    (define (compile-let inits body)
      (spreading rib inits () (enter body rib)
        (body (list->vector (cons rib (values-in rib inits))))))

    (define (compile-letrec inits body)
      (let ((size (+ (length inits) 1)))
        (lambda (rib)
          (let ((inner (make-vector size no-value)))
            (vector-set! inner 0 rib)
            (do ((inits inits (cdr inits)) (slot 1 (+ slot 1)))
                ((null? inits) (body inner))
              (vector-set! inner slot ((car inits) inner)))))))

    ;;; Procedures

    ;; Each holds one of these, where the runtime looks for its name.
    (define-record-type code (make-code body name) #f (body code-body) (name code-name))

    (define-syntax procedure-maker
      (syntax-rules ()
        ((_ code formals (variable ...))
         (lambda (rib) (lambda formals ((record-ref code 0) (vector rib variable ...)))))))

    (define (compile-lambda node)
      (let ((count (caddr node)) (has-rest (cadddr node)))
        (if (> count (if has-rest 1 4))
            (compile-clauses (cadr node) (list node))
            (let ((code (make-code (compile (cadr (cdddr node))) (cadr node))))
              (case (if has-rest (- -1 count) count)
                ((0) (lambda (rib) (lambda () ((record-ref code 0) rib))))
                ((1) (procedure-maker code (a) (a)))
                ((2) (procedure-maker code (a b) (a b)))
                ((3) (procedure-maker code (a b c) (a b c)))
                ((4) (procedure-maker code (a b c d) (a b c d)))
                ((-1) (procedure-maker code rest (rest)))
                (else (procedure-maker code (a . rest) (a rest))))))))

    ;; Here the body of the code is a list of (count rest? . body).
    (define (compile-clauses name lambdas)
      (define (clause node)
        (cons (caddr node) (cons (cadddr node) (compile (cadr (cdddr node))))))
      (let ((code (make-code (map clause lambdas) name)))
        (lambda (rib)
          (lambda arguments
            (let ((count (length arguments)))
              (let try ((clauses (code-body code)))
                (cond ((null? clauses) (wrong-count code count))
                      ((if (cadar clauses) (>= count (caar clauses)) (= count (caar clauses)))
                       ((cddar clauses) (rib-for rib (caar clauses) (cadar clauses) arguments)))
                      (else (try (cdr clauses))))))))))

    (define (rib-for rib count has-rest arguments)
      (if (and (= count 0) (not has-rest))
          rib
          (let ((inner (make-vector (+ count (if has-rest 2 1)) rib)))
            (do ((slot 1 (+ slot 1)) (arguments arguments (cdr arguments)))
                ((> slot count) (when has-rest (vector-set! inner slot arguments)) inner)
              (vector-set! inner slot (car arguments))))))

    (define (wrong-count code count)
      (define (accepted clauses)
        (%string-append (if (cadar clauses) "at least " "")
                        (number->string (caar clauses))
                        (if (null? (cdr clauses)) "" (%string-append " or " (accepted (cdr clauses))))))
      (fail (%string-append (symbol->string (code-name code))
                            ": wrong number of arguments: expected "
                            (if (null? (code-body code)) "no call at all" (accepted (code-body code)))
                            ", but got")
            count))

    ;;; Primitives

    (define (own-slot node)
      (and (eq? (car node) 'local) (eq? (cadr node) 0) (caddr node)))

    ;; A procedure of `rib` that gives `(head ... (name value ...))`, where the values are those of
    ;; the nodes `operands`. The commonest operands are fetched in line.
    (define-syntax unary
      (syntax-rules ()
        ((_ rib place name operands (head ...))
         (let ((slot (own-slot (car operands))) (a (compile (car operands))))
           (if slot
               (lambda (rib) (head ... (at place name (vector-ref rib slot))))
               (lambda (rib) (let ((a (a rib))) (head ... (at place name a)))))))))

    (define-syntax binary
      (syntax-rules ()
        ((_ rib place name operands (head ...))
         (let ((slot (own-slot (car operands))) (a (compile (car operands))))
           (if (and slot (eq? (caadr operands) 'constant))
               (let ((value (cadadr operands)))
                 (lambda (rib) (head ... (at place name (vector-ref rib slot) value))))
               (let ((b (compile (cadr operands))))
                 (lambda (rib)
                   (let* ((a (a rib)) (b (b rib))) (head ... (at place name a b))))))))))

    (define-syntax in-line
      (syntax-rules ()
        ((_ rib place which operands head (one ...) (two ...) otherwise)
         (case which
           ((one) (unary rib place one operands head)) ...
           ((two) (binary rib place two operands head)) ...
           (else otherwise)))))

    (define-syntax choose
      (syntax-rules ()
        ((_ rib then otherwise test) (if test (then rib) (otherwise rib)))))

    (define (compile-if test then otherwise)
      (let* ((name (and (eq? (car test) 'primitive) (cadr test)))
             (place (and name (cadddr test))))
        (in-line rib place name (cddddr test) (choose rib then otherwise)
                 (null? pair?) (eq? eqv? < = > char=?)
          (let ((test (compile test)))
            (lambda (rib) (choose rib then otherwise (test rib)))))))

    (define (compile-primitive name index place operands)
      (in-line rib place name operands (begin) (car cdr) (+ - * checked-fx+ cons vector-ref)
        (case name
          ((all-values) (let ((body (compile (car operands)))) (lambda (rib) (all-values (body rib)))))
          ((runtime-ref) (compile-value-word (cadar operands)))
          (else
           (let ((procedure (if (and index (not (eq? name 'record-instance?)))
                                (vector-ref linked index)
                                (record-primitive name)))
                 (operands (map compile operands)))
             (calling rib place procedure operands))))))

    ;; The macros of `(schist values)` read these.
    (define (compile-value-word word)
      (case word
        ((value-0) (lambda (rib) (runtime-ref 'value-0)))
        ((value-1) (lambda (rib) (runtime-ref 'value-1)))
        ((value-2) (lambda (rib) (runtime-ref 'value-2)))
        ((value-3) (lambda (rib) (runtime-ref 'value-3)))
        (else (fail "eval: cannot read the runtime's word" word))))

    ;; When compiled, these need operands that are constants, or a type that has no subtypes.
    (define (record-primitive name)
      (case name
        ((record) (lambda (type . fields) (%make-record type fields)))
        ((record-ref) %record-ref)
        ((record-set!) %record-set!)
        ((check-fixnum) (lambda (x who) (unless (fixnum? x) (raise-expected who "a fixnum" x))))
        ((check-flonum) (lambda (x who) (unless (flonum? x) (raise-expected who "a flonum" x))))
        ((record-instance?) inherits?)
        ((check-record) check-inherits)
        (else (fail-about name "cannot be evaluated"))))))
