#lang racket/base
;;; Stands in for the course's checkers. It wraps each tuple and closure in a `HasType`, and puts
;;; `locals-types` in each function's info. It compares types only in a source program.

(require racket/list racket/match "utilities.rkt")
(provide type-check-Llambda)

(define is-source (make-parameter #f))

(define (expect wanted found)
  (when (and (is-source) (not (equal? wanted found)))
    (error 'type-check "expected ~a, but found ~a" wanted found)))

(define (function-type params result) `(,@(map third params) -> ,result))

(define (primitive-type op args types)
  (define (takes type result) (for ([found types]) (expect type found)) result)
  (define (slot) (list-ref (cdar types) (Int-value (second args))))
  (case op
    [(read + -) (takes 'Integer 'Integer)]
    [(< <= > >=) (takes 'Integer 'Boolean)]
    [(not and or) (takes 'Boolean 'Boolean)]
    [(eq?) (takes (first types) 'Boolean)]
    [(vector) (cons 'Vector types)]
    [(vector-ref) (slot)]
    [(vector-set!) (expect (slot) (third types)) 'Void]
    [(vector-length procedure-arity) 'Integer]))

;; Gives the annotated expression and its type, and notes each variable in `locals`.
(define (check e env locals)
  (define (bind env x type) (hash-set! locals x type) (hash-set env x type))
  (match e
    [(HasType inner _) (check inner env locals)]
    [(Let x init body)
     (let*-values ([(init type) (check init env locals)]
                   [(body type) (check body (bind env x type) locals)])
       (values (Let x init body) type))]
    [(Lambda params result body)
     (define inner (for/fold ([env env]) ([param params]) (bind env (first param) (third param))))
     (define-values (checked type) (check body inner locals))
     (expect result type)
     (values (Lambda params result checked) (function-type params result))]
    [_
     (define types '())
     (define (check-child child)
       (define-values (checked type) (check child env locals))
       (set! types (cons type types))
       checked)
     (define checked (map-children check-child e))
     (define type (type-from-children checked (reverse types) env))
     (match checked
       [(or (Prim 'vector _) (Closure _ _)) (values (HasType checked type) type)]
       [_ (values checked type)])]))

(define (type-from-children e types env)
  (match e
    [(or (Int _) (GlobalValue _)) 'Integer]
    [(Bool _) 'Boolean]
    [(or (Void) (Collect _)) 'Void]
    [(or (Var x) (GetBang x) (FunRef x _)) (hash-ref env x)]
    [(Prim op args) (primitive-type op args types)]
    [(If _ _ _) (expect 'Boolean (first types)) (expect (second types) (third types)) (second types)]
    [(SetBang x _) (expect (hash-ref env x) (first types)) 'Void]
    [(Begin _ _) (last types)]
    [(WhileLoop _ _) (expect 'Boolean (first types)) 'Void]
    [(Apply _ _) (expect (drop-right (first types) 2) (rest types)) (last (first types))]
    [(Closure _ _) (cons 'Vector types)]
    [(or (Allocate _ type) (AllocateClosure _ type _)) type]))

(define (environment defs)
  (for/hasheq ([def defs]) (values (Def-name def) (function-type (Def-params def) (Def-type def)))))

(define (check-defs defs)
  (for/list ([def defs])
    (match-define (Def f params result info body) def)
    (define locals (make-hasheq))
    (define-values (checked _) (check (Lambda params result body) (environment defs) locals))
    (Def f params result (hash-set info 'locals-types locals) (Lambda-body checked))))

(define (type-check-Llambda program)
  (match program
    [(ProgramDefs info defs) (ProgramDefs info (check-defs defs))]
    [(ProgramDefsExp info defs body)
     (parameterize ([is-source #t])
       (define-values (checked type) (check body (environment defs) (make-hasheq)))
       (expect 'Integer type)
       (ProgramDefsExp info (check-defs defs) checked))]))
