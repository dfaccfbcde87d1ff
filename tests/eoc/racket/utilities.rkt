#lang racket/base
;;; Stands in for the course's file of this name: its structs, its reader and its printer.

(require racket/match racket/string)
(provide (all-defined-out))

(define-syntax-rule (define-nodes (name field ...) ...)
  (begin (struct name (field ...) #:transparent) ...))

(define-nodes
  (ProgramDefsExp info defs body) (ProgramDefs info defs) (Def name params type info body)
  (Int value) (Bool value) (Void) (Var name) (Prim op args) (Let name init body) (If test then else)
  (SetBang name value) (GetBang name) (Begin effects last) (WhileLoop test body)
  (Apply callee args) (Lambda params type body) (FunRef name arity) (Closure arity items)
  (HasType expr type) (Collect bytes) (GlobalValue name)
  (Allocate length type) (AllocateClosure length type arity)
  (Assign target value) (Seq first rest) (Return value) (Goto label) (IfStmt test then else)
  (Call callee args) (TailCall callee args)
  (X86ProgramDefs info defs) (X86Program info blocks) (Block info instrs)
  (Imm value) (Reg name) (ByteReg name) (Deref base offset) (Global name)
  (Instr name args) (Callq label arity) (IndirectCallq target arity) (TailJmp target arity)
  (Jmp label) (JmpIf code label) (IndirectJmp target) (Retq))

;; Applies `f` to each expression that is directly inside `e`.
(define (map-children f e)
  (match e
    [(Prim op args) (Prim op (map f args))]
    [(Let x init body) (Let x (f init) (f body))]
    [(If test then else) (If (f test) (f then) (f else))]
    [(SetBang x value) (SetBang x (f value))]
    [(Begin effects last) (Begin (map f effects) (f last))]
    [(WhileLoop test body) (WhileLoop (f test) (f body))]
    [(Apply callee args) (Apply (f callee) (map f args))]
    [(Lambda params type body) (Lambda params type (f body))]
    [(Closure arity items) (Closure arity (map f items))]
    [(HasType inner type) (HasType (f inner) type)]
    [_ e]))

(define primitives
  '(read + - not and or eq? < <= > >= vector vector-ref vector-set! vector-length procedure-arity))

(define (parse form)
  (match form
    [(? integer?) (Int form)]
    [(? boolean?) (Bool form)]
    [(? symbol?) (Var form)]
    ['(void) (Void)]
    [`(define (,f . ,params) : ,type ,body) (Def f params type (hasheq) (parse body))]
    [`(lambda: ,params : ,type ,body) (Lambda params type (parse body))]
    [`(let ([,x ,init]) ,body) (Let x (parse init) (parse body))]
    [`(if . ,parts) (apply If (map parse parts))]
    [`(while . ,parts) (apply WhileLoop (map parse parts))]
    [`(set! ,x ,value) (SetBang x (parse value))]
    [`(begin ,effects ... ,last) (Begin (map parse effects) (parse last))]
    [(cons op args) #:when (memq op primitives) (Prim op (map parse args))]
    [(cons callee args) (Apply (parse callee) (map parse args))]))

(define (read-program file)
  (match (call-with-input-file file (lambda (in) (for/list ([form (in-port read in)]) (parse form))))
    [(list defs ... body) (ProgramDefsExp '() defs body)]))

(define (print-operand arg)
  (match arg
    [(Imm n) (format "$~a" n)]
    [(or (Reg name) (ByteReg name)) (format "%~a" name)]
    [(Deref base offset) (format "~a(%~a)" offset base)]
    [(Global name) (format "~a(%rip)" name)]))

(define (print-instr instr)
  (match instr
    [(Instr 'set (list code target)) (format "set~a ~a" code (print-operand target))]
    [(Instr name args) (format "~a ~a" name (string-join (map print-operand args) ", "))]
    [(Callq label _) (format "callq ~a" label)]
    [(IndirectCallq target _) (format "callq *~a" (print-operand target))]
    [(IndirectJmp target) (format "jmp *~a" (print-operand target))]
    [(Jmp label) (format "jmp ~a" label)]
    [(JmpIf code label) (format "j~a ~a" code label)]
    [(Retq) "retq"]))

(define (print-x86 program)
  (define out (open-output-string))
  (fprintf out "\t.globl main\n")
  (for ([block (X86Program-blocks program)])
    (fprintf out "~a:\n" (car block))
    (for ([instr (Block-instrs (cdr block))])
      (fprintf out "\t~a\n" (print-instr instr))))
  (get-output-string out))
