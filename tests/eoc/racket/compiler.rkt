#lang racket/base
;;; A right compiler for the chapter on lambda, for the grader's tests. ../mistakes.txt spoils it.

(require racket/list racket/match "type-check-Llambda.rkt" "utilities.rkt")
(provide compiler-passes)

(define names-made 0)

;; The name will do for a label too.
(define (fresh name)
  (set! names-made (add1 names-made))
  (string->symbol (format "~a_~a" (regexp-replace* #px"\\W" (symbol->string name) "_") names-made)))

(define (suffixed name suffix) (string->symbol (format "~a_~a" name suffix)))

(define (map-defs f program)
  (match program
    [(ProgramDefs info defs) (ProgramDefs info (map f defs))]
    [(X86ProgramDefs info defs) (X86ProgramDefs info (map f defs))]))

(define (with-body def body) (struct-copy Def def [body body]))
(define (with-info def key value) (struct-copy Def def [info (hash-set (Def-info def) key value)]))
(define (info def key) (hash-ref (Def-info def) key))
(define (map-bodies f program) (map-defs (lambda (def) (with-body def (f (Def-body def)))) program))

(define (gather f e)
  (define found '())
  (map-children (lambda (child) (set! found (append found (f child)))) e)
  found)

(define (lets names inits body) (foldr Let body names inits))
(define (slot tuple index) (Prim 'vector-ref (list tuple (Int index))))
(define (set-slot tuple index value) (Prim 'vector-set! (list tuple (Int index) value)))
(define (pointer? type) (and (pair? type) (eq? (car type) 'Vector)))

;; ---- shrink

(define (shrink-expr e)
  (match (map-children shrink-expr e)
    [(Prim 'and (list a b)) (If a b (Bool #f))]
    [(Prim 'or (list a b)) (If a (Bool #t) b)]
    [other other]))

(define (shrink program)
  (match-define (ProgramDefsExp info defs body) program)
  (map-bodies shrink-expr (ProgramDefs info (cons (Def 'main '() 'Integer (hasheq) body) defs))))

;; ---- uniquify

(define (extend env names) (for/fold ([env env]) ([x names]) (hash-set env x (fresh x))))

(define (rename e env)
  (match e
    [(Var x) (Var (hash-ref env x))]
    [(SetBang x value) (SetBang (hash-ref env x) (rename value env))]
    [(Let x init body)
     (define inner (extend env (list x)))
     (Let (hash-ref inner x) (rename init env) (rename body inner))]
    [(Lambda params type body)
     (define inner (extend env (map car params)))
     (Lambda (for/list ([param params]) (cons (hash-ref inner (car param)) (cdr param)))
             type
             (rename body inner))]
    [_ (map-children (lambda (child) (rename child env)) e)]))

(define (uniquify program)
  (define env (extend (hasheq 'main 'main) (remq 'main (map Def-name (ProgramDefs-defs program)))))
  (define (rename-def def)
    (match-define (Def f params type info body) def)
    (define renamed (rename (Lambda params type body) env))
    (Def (hash-ref env f) (Lambda-params renamed) type info (Lambda-body renamed)))
  (map-defs rename-def program))

;; ---- reveal-functions

(define (reveal-functions program)
  (define arities
    (for/hasheq ([def (ProgramDefs-defs program)]) (values (Def-name def) (length (Def-params def)))))
  (define (reveal e)
    (match e
      [(Var f) #:when (hash-has-key? arities f) (FunRef f (hash-ref arities f))]
      [_ (map-children reveal e)]))
  (map-bodies reveal program))

;; ---- convert-assignments

(define (free-variables e)
  (remove-duplicates
   (match e
     [(Var x) (list x)]
     [(SetBang x value) (cons x (free-variables value))]
     [(Let x init body) (append (free-variables init) (remq x (free-variables body)))]
     [(Lambda params _ body) (remq* (map car params) (free-variables body))]
     [_ (gather free-variables e)])))

(define (assigned e) (append (if (SetBang? e) (list (SetBang-name e)) '()) (gather assigned e)))
(define (captured e) (append (if (Lambda? e) (free-variables e) '()) (gather captured e)))

(define (box-variables def)
  (match-define (Def f params type info body) def)
  (define boxed (let ([shared (captured body)]) (filter (lambda (x) (memq x shared)) (assigned body))))
  (define (boxed? x) (memq x boxed))
  (define (box value) (Prim 'vector (list value)))
  (define (convert e)
    (match (map-children convert e)
      [(Var (? boxed? x)) (slot (Var x) 0)]
      [(SetBang (? boxed? x) value) (set-slot (Var x) 0 value)]
      [(Let (? boxed? x) init body) (Let x (box init) body)]
      [(Lambda params type body)
       (define (outer x) (if (boxed? x) (suffixed x 'given) x))
       (define own (filter boxed? (map car params)))
       (Lambda (for/list ([param params]) (cons (outer (car param)) (cdr param)))
               type
               (lets own (for/list ([x own]) (box (Var (outer x)))) body))]
      [other other]))
  (define converted (convert (Lambda params type body)))
  (Def f (Lambda-params converted) type info (Lambda-body converted)))

(define (convert-assignments program) (map-defs box-variables program))

;; ---- convert-to-closures

(define (closure-type type)
  (match type
    [`(Vector . ,slots) `(Vector . ,(map closure-type slots))]
    [`(,params ... -> ,result) `(Vector (_ ,@(map closure-type params) -> ,(closure-type result)))]
    [_ type]))

(define (convert-to-closures program)
  (define lifted '())
  (define (closed-def f self params type body)
    (define own (for/list ([param params]) `[,(first param) : ,(closure-type (third param))]))
    (Def f (append self own) (closure-type type) (hasheq) body))
  (define (convert-def def)
    (define (type-of x) (closure-type (hash-ref (info def 'locals-types) x)))
    (define (convert e)
      (match e
        [(FunRef f arity) (Closure arity (list (FunRef f (add1 arity))))]
        [(Apply callee args)
         (define self (fresh 'closure))
         (Let self (convert callee) (Apply (slot (Var self) 0) (cons (Var self) (map convert args))))]
        [(Lambda params type body)
         (define-values (f self free) (values (fresh 'lambda) (fresh 'self) (free-variables e)))
         (define loads (for/list ([_ free] [index (in-naturals 1)]) (slot (Var self) index)))
         (define self-param `[,self : (Vector _ ,@(map type-of free))])
         (define code (closed-def f (list self-param) params type (lets free loads (convert body))))
         (set! lifted (cons code lifted))
         (Closure (length params) (cons (FunRef f (add1 (length params))) (map Var free)))]
        [_ (map-children convert e)]))
    (match-define (Def f params type _ body) def)
    (closed-def f (if (eq? f 'main) '() `([,(fresh 'self) : _])) params type (convert body)))
  (define defs (map convert-def (ProgramDefs-defs program)))
  (ProgramDefs '() (append defs lifted)))

;; ---- limit-functions

(define (too-many? items) (> (length items) 6))

(define (limit-calls e)
  (match (map-children limit-calls e)
    [(Apply callee (? too-many? args))
     (Apply callee (append (take args 5) (list (Prim 'vector (drop args 5)))))]
    [other other]))

(define (limit-parameters def)
  (match def
    [(Def f (? too-many? params) type info body)
     (define-values (kept packed) (split-at params 5))
     (define tuple (fresh 'rest))
     (define loads (for/list ([index (length packed)]) (slot (Var tuple) index)))
     (Def f `(,@kept [,tuple : (Vector ,@(map third packed))]) type info
          (lets (map first packed) loads body))]
    [_ def]))

(define (limit-functions program) (map-defs limit-parameters (map-bodies limit-calls program)))

;; ---- expose-allocation

(define (tuple-bytes slots) (* 8 (add1 slots)))

(define (allocation items allocate)
  (define names (for/list ([_ items]) (fresh 'item)))
  (define tuple (fresh 'tuple))
  (define bytes (tuple-bytes (length items)))
  (define end (Prim '+ (list (GlobalValue 'free_ptr) (Int bytes))))
  (define make-room (If (Prim '< (list end (GlobalValue 'fromspace_end))) (Void) (Collect bytes)))
  (define stores (for/list ([x names] [index (in-naturals)]) (set-slot (Var tuple) index (Var x))))
  (lets names items (Begin (list make-room) (Let tuple allocate (Begin stores (Var tuple))))))

(define (expose e)
  (match (map-children expose e)
    [(HasType (Prim 'vector items) type) (allocation items (Allocate (length items) type))]
    [(HasType (Closure arity items) type)
     (allocation items (AllocateClosure (length items) type arity))]
    [other other]))

(define (expose-allocation program) (map-bodies expose program))

;; ---- uncover-get!

(define (mark-reads body)
  (define mutable (assigned body))
  (let mark ([e body])
    (match e
      [(Var x) #:when (memq x mutable) (GetBang x)]
      [_ (map-children mark e)])))

(define (uncover-get! program) (map-bodies mark-reads program))

;; ---- remove-complex-opera*

(define (atom? e) (or (Int? e) (Bool? e) (Void? e) (Var? e)))

(define (name-operands e)
  (define bindings '())
  (define (atomize operand)
    (cond [(atom? operand) operand]
          [else (set! bindings (cons (cons (fresh 'tmp) (name-operands operand)) bindings))
                (Var (caar bindings))]))
  (define simple (map-children (if (or (Prim? e) (Apply? e)) atomize name-operands) e))
  (for/fold ([body simple]) ([binding (in-list bindings)]) (Let (car binding) (cdr binding) body)))

(define (remove-complex-opera* program) (map-bodies name-operands program))

;; ---- explicate-control

(define condition-codes (hasheq 'eq? 'e '< 'l '<= 'le '> 'g '>= 'ge))
(define (comparison? op) (hash-has-key? condition-codes op))

(define (explicate-def def)
  (define blocks '())
  (define (add-block! label tail) (set! blocks (cons (cons label tail) blocks)) (Goto label))
  (define (block tail) (if (Goto? tail) tail (add-block! (fresh 'block) tail)))
  ;; `finish` makes the tail for an expression with no control flow. It may be called many times.
  (define (explicate e finish)
    (match e
      [(Let x init body) (assign x init (explicate body finish))]
      [(If test then else) (branch test (explicate then finish) (explicate else finish))]
      [(Begin effects last) (foldr effect (explicate last finish) effects)]
      [(SetBang x value) (assign x value (finish (Void)))]
      [(WhileLoop test body)
       (define loop (fresh 'loop))
       (add-block! loop (branch test (effect body (Goto loop)) (finish (Void))))]
      [(or (Collect _) (Prim 'vector-set! _)) (Seq e (finish (Void)))]
      [(GetBang x) (finish (Var x))]
      [(Apply callee args) (finish (Call callee args))]
      [_ (finish e)]))
  (define (shared e rest) (if (or (Let? e) (If? e) (Begin? e)) (block rest) rest))
  (define (assign x e rest)
    (define next (shared e rest))
    (explicate e (lambda (value) (Seq (Assign (Var x) value) next))))
  (define (effect e rest)
    (define next (shared e rest))
    (explicate e (match-lambda
                   [(and value (or (Call _ _) (Prim 'read _)))
                    (Seq (Assign (Var (fresh 'unused)) value) next)]
                   [_ next])))
  (define (branch e then else)
    (define-values (yes no) (values (block then) (block else)))
    (define (is x truth) (IfStmt (Prim 'eq? (list x (Bool truth))) yes no))
    (explicate e (match-lambda
                   [(Bool truth) (if truth yes no)]
                   [(Prim 'not (list x)) (is x #f)]
                   [(and test (Prim (? comparison?) _)) (IfStmt test yes no)]
                   [value (define x (Var (fresh 'test))) (Seq (Assign x value) (is x #t))])))
  (define (return value)
    (match value
      [(Call callee args) #:when (not (eq? (Def-name def) 'main)) (TailCall callee args)]
      [_ (Return value)]))
  (add-block! (suffixed (Def-name def) 'start) (explicate (Def-body def) return))
  (with-body def blocks))

(define (explicate-control program) (map-defs explicate-def program))

;; ---- select-instructions

(define argument-registers (map Reg '(rdi rsi rdx rcx r8 r9)))
(define caller-saved (map Reg '(rcx rdx rsi rdi r8 r9 r10)))
(define callee-saved (map Reg '(rbx r12 r13 r14)))
(define allocatable (append caller-saved callee-saved))
(match-define (list rax r11 r15 rbp rsp) (map Reg '(rax r11 r15 rbp rsp)))

(define (op name . args) (Instr name args))
(define (move from to) (op 'movq from to))

(define (operand atom)
  (match atom
    [(Int n) (Imm n)]
    [(Bool truth) (Imm (if truth 1 0))]
    [(Void) (Imm 0)]
    [(Var _) atom]))

(define (header type arity)
  (define mask (for/sum ([it (cdr type)] [bit (in-naturals 7)] #:when (pointer? it)) (expt 2 bit)))
  (+ (arithmetic-shift arity 57) mask (* 2 (length (cdr type))) 1))

(define (field index) (Deref 'r11 (* 8 (add1 index))))
(define (compare a b) (op 'cmpq (operand b) (operand a)))
(define (pass-arguments args) (for/list ([it args] [to argument-registers]) (move (operand it) to)))

(define (select-value e to)
  (define (header-bits object shift mask)
    (list (move object r11) (move (Deref 'r11 0) to) (op 'sarq (Imm shift) to) (op 'andq (Imm mask) to)))
  (match e
    [(Prim 'read '()) (list (Callq 'read_int 0) (move rax to))]
    [(Prim '- (list a)) (list (move (operand a) to) (op 'negq to))]
    [(Prim '- (list a b)) (list (move (operand a) to) (op 'subq (operand b) to))]
    [(Prim '+ (list a b)) (list (move (operand a) to) (op 'addq (operand b) to))]
    [(Prim 'not (list a)) (list (move (operand a) to) (op 'xorq (Imm 1) to))]
    [(Prim 'vector-ref (list tuple (Int index))) (list (move tuple r11) (move (field index) to))]
    [(Prim 'vector-length (list tuple)) (header-bits tuple 1 63)]
    [(Prim 'procedure-arity (list closure)) (header-bits closure 57 31)]
    [(Prim (? comparison? name) (list a b))
     (define al (ByteReg 'al))
     (list (compare a b) (op 'set (hash-ref condition-codes name) al) (op 'movzbq al to))]
    [(Allocate slots type) (select-value (AllocateClosure slots type 0) to)]
    [(AllocateClosure slots type arity)
     (list (move (Global 'free_ptr) r11)
           (op 'addq (Imm (tuple-bytes slots)) (Global 'free_ptr))
           (move (Imm (header type arity)) (Deref 'r11 0))
           (move r11 to))]
    [(GlobalValue name) (list (move (Global name) to))]
    [(FunRef f _) (list (op 'leaq (Global f) to))]
    [(Call f args) `(,@(pass-arguments args) ,(IndirectCallq f (length args)) ,(move rax to))]
    [_ (list (move (operand e) to))]))

(define (select-def def)
  (match-define (Def f params type info blocks) def)
  (define (select tail)
    (match tail
      [(Seq first rest) (append (select first) (select rest))]
      [(Assign x value) (select-value value x)]
      [(Prim 'vector-set! (list tuple (Int index) value))
       (list (move tuple r11) (move (operand value) (field index)))]
      [(Collect bytes) (list (move r15 (Reg 'rdi)) (move (Imm bytes) (Reg 'rsi)) (Callq 'collect 2))]
      [(Return value) `(,@(select-value value rax) ,(Jmp (suffixed f 'conclusion)))]
      [(Goto label) (list (Jmp label))]
      [(IfStmt (Prim test (list a b)) (Goto yes) (Goto no))
       (list (compare a b) (JmpIf (hash-ref condition-codes test) yes) (Jmp no))]
      [(TailCall callee args) `(,@(pass-arguments args) ,(TailJmp callee (length args)))]))
  (define entry (for/list ([param params] [from argument-registers]) (move from (Var (car param)))))
  (Def f '() type info
       (for/list ([block blocks])
         (define before (if (eq? (car block) (suffixed f 'start)) entry '()))
         (cons (car block) (Block '() (append before (select (cdr block))))))))

(define (select-instructions program)
  (X86ProgramDefs '() (map select-def (ProgramDefs-defs program))))

;; ---- uncover-live

(define (locations args) (filter (lambda (it) (or (Var? it) (member it allocatable))) args))

(define (reads instr)
  (match instr
    [(Instr (or 'movq 'movzbq 'leaq) (list from _)) (locations (list from))]
    [(Instr _ args) (locations args)]
    [(Callq _ arity) (take argument-registers arity)]
    [(or (IndirectCallq f arity) (TailJmp f arity)) (cons f (take argument-registers arity))]
    [_ '()]))

(define (writes instr)
  (match instr
    [(Instr 'cmpq _) '()]
    [(Instr _ args) (locations (list (last args)))]
    [(or (Callq _ _) (IndirectCallq _ _)) caller-saved]
    [_ '()]))

;; A block's info becomes the list of what is live after each instruction.
(define (liveness blocks)
  (define at-label (make-hasheq))
  (define (before instr after)
    (remove-duplicates
     (match instr
       [(or (Jmp label) (JmpIf _ label)) (append (hash-ref at-label label '()) after)]
       [_ (append (reads instr) (remove* (writes instr) after))])))
  (define (size) (for/sum ([live (in-hash-values at-label)]) (length live)))
  (let sweep ()
    (define old-size (size))
    (define swept
      (for/list ([block (reverse blocks)])
        (define instrs (Block-instrs (cdr block)))
        (define sets (foldr (lambda (it sets) (cons (before it (car sets)) sets)) '(()) instrs))
        (hash-set! at-label (car block) (car sets))
        (cons (car block) (Block (cdr sets) instrs))))
    (if (= (size) old-size) (reverse swept) (sweep))))

(define (uncover-live program) (map-bodies liveness program))

;; ---- build-interference

(define (holds-pointer? def place)
  (and (Var? place) (pointer? (hash-ref (info def 'locals-types) (Var-name place) #f))))

(define (may-collect? instr) (or (IndirectCallq? instr) (equal? instr (Callq 'collect 2))))

(define (interference def)
  (define graph (make-hash))
  (define (connect! a b)
    (hash-set! (hash-ref! graph a make-hash) b #t)
    (hash-set! (hash-ref! graph b make-hash) a #t))
  (for* ([block (Def-body def)]
         [(instr after) (in-parallel (Block-instrs (cdr block)) (Block-info (cdr block)))]
         [live (in-list after)])
    (define source (match instr [(Instr 'movq (list from _)) from] [_ #f]))
    (for ([written (in-list (writes instr))] #:unless (member live (list written source)))
      (connect! written live))
    (when (and (may-collect? instr) (holds-pointer? def live))
      (for ([register callee-saved]) (connect! register live))))
  (with-info def 'conflicts graph))

(define (build-interference program) (map-defs interference program))

;; ---- allocate-registers

(define (map-instrs f blocks)
  (for/list ([block blocks]) (cons (car block) (Block '() (append-map f (Block-instrs (cdr block)))))))

;; Each variable, as it is met, takes the first home that no neighbour has. A frame starts with the
;; callee-saved registers.
(define (allocate def)
  (define homes (make-hash (map cons allocatable allocatable)))
  (define (stack-slot n) (Deref 'rbp (* -8 (+ n (length callee-saved)))))
  (define (root-slot n) (Deref 'r15 (* -8 n)))
  (define (choose x)
    (define neighbours (hash-keys (hash-ref (info def 'conflicts) x hash)))
    (define taken (for/list ([it neighbours]) (hash-ref homes it #f)))
    (define (if-free home) (and (not (member home taken)) home))
    (define spill (if (holds-pointer? def x) root-slot stack-slot))
    (or (ormap if-free allocatable) (for/or ([n (in-naturals 1)]) (if-free (spill n)))))
  (define (home arg) (if (Var? arg) (hash-ref! homes arg (lambda () (choose arg))) arg))
  (define (assign-homes instr)
    (list (match instr
            [(Instr name args) (Instr name (map home args))]
            [(IndirectCallq f arity) (IndirectCallq (home f) arity)]
            [(TailJmp f arity) (TailJmp (home f) arity)]
            [_ instr])))
  (define blocks (map-instrs assign-homes (Def-body def)))
  (define (spills slot) (for/sum ([n (in-naturals 1)] #:break (not (member (slot n) (hash-values homes)))) 1))
  (with-info (with-info (with-body def blocks) 'num-spills (spills stack-slot))
             'num-root-spills (spills root-slot)))

(define (allocate-registers program) (map-defs allocate program))

;; ---- patch-instructions

(define (memory? arg) (or (Deref? arg) (Global? arg)))
(define (wide? arg) (and (Imm? arg) (> (integer-length (Imm-value arg)) 31)))

(define (patch instr)
  (match instr
    [(Instr 'movq (list same same)) '()]
    [(Instr 'cmpq (list a (? Imm? b))) (cons (move b rax) (patch (op 'cmpq a rax)))]
    [(Instr (and name (or 'movzbq 'leaq)) (list a (? memory? b))) (list (op name a rax) (move rax b))]
    [(Instr name (list a b))
     #:when (or (and (memory? a) (memory? b)) (wide? a))
     (define scratch (if (equal? b rax) r11 rax))
     (list (move a scratch) (op name scratch b))]
    [(TailJmp f arity) (list (move f rax) (TailJmp rax arity))]
    [_ (list instr)]))

(define (patch-instructions program) (map-bodies (lambda (blocks) (map-instrs patch blocks)) program))

;; ---- prelude-and-conclusion

(define (finish-def def)
  (define f (Def-name def))
  (define is-main (eq? f 'main))
  (define spills (info def 'num-spills))
  (define roots (info def 'num-root-spills))
  ;; An even number of words is pushed, with the return address, so the frame is even too.
  (define frame (Imm (* 16 (quotient (add1 spills) 2))))
  (define start-heap
    (list (move (Imm 65536) (Reg 'rdi)) (move (Imm 65536) (Reg 'rsi)) (Callq 'initialize 2)
          (move (Global 'rootstack_begin) r15)))
  (define (each name registers) (for/list ([it registers]) (op name it)))
  (define prelude
    `(,(op 'pushq rbp) ,(move rsp rbp) ,@(each 'pushq callee-saved) ,(op 'subq frame rsp)
      ,@(if is-main (append (each 'pushq (list r15 r15)) start-heap) '())
      ,@(for/list ([n roots]) (move (Imm 0) (Deref 'r15 (* 8 n))))
      ,(op 'addq (Imm (* 8 roots)) r15)
      ,(Jmp (suffixed f 'start))))
  (define leave
    `(,(op 'subq (Imm (* 8 roots)) r15)
      ,@(if is-main (each 'popq (list r15 r15)) '())
      ,(op 'addq frame rsp) ,@(each 'popq (reverse callee-saved)) ,(op 'popq rbp)))
  (define (expand instr) (if (TailJmp? instr) `(,@leave ,(IndirectJmp rax)) (list instr)))
  `((,f . ,(Block '() prelude))
    ,@(map-instrs expand (Def-body def))
    (,(suffixed f 'conclusion) . ,(Block '() `(,@leave ,(Retq))))))

(define (prelude-and-conclusion program)
  (X86Program '() (append-map finish-def (X86ProgramDefs-defs program))))

;; Each has its name, its function, the place of an interpreter, and perhaps a type checker.
(define compiler-passes
  `(("shrink" ,shrink #f)
    ("uniquify" ,uniquify #f)
    ("reveal-functions" ,reveal-functions #f)
    ("convert-assignments" ,convert-assignments #f ,type-check-Llambda)
    ("convert-to-closures" ,convert-to-closures #f)
    ("limit-functions" ,limit-functions #f ,type-check-Llambda)
    ("expose-allocation" ,expose-allocation #f)
    ("uncover-get!" ,uncover-get! #f)
    ("remove-complex-opera*" ,remove-complex-opera* #f ,type-check-Llambda)
    ("explicate-control" ,explicate-control #f)
    ("select-instructions" ,select-instructions #f)
    ("uncover-live" ,uncover-live #f)
    ("build-interference" ,build-interference #f)
    ("allocate-registers" ,allocate-registers #f)
    ("patch-instructions" ,patch-instructions #f)
    ("prelude-and-conclusion" ,prelude-and-conclusion #f)))
