#lang racket/base
;;; Runs a student's compiler for `schist grade`. src/teaching/grade/compiler/shim.rs has the protocol.
;;;
;;; It knows the support code's structs by their names alone, so it suits any year's copy of them.

(require json racket/dict racket/list racket/match racket/port racket/string)

(match-define (vector compiler-file chapter seconds) (current-command-line-arguments))

(define MOST-BYTES (* 1024 1024 1024))

(define (beside name) (simplify-path (build-path compiler-file 'up name)))

;; ---- The notation of Schist's dumps

;; A struct, as a list that starts with its name.
(define (view node)
  (and (struct? node)
       (match-let ([(cons tag fields) (vector->list (struct->vector node))])
         (cons (string->symbol (string-replace (symbol->string tag) "struct:" "")) fields))))

(define (unknown node) (raise (list 'unknown node)))

;; Two gensyms may be spelled alike, so each symbol gets a number.
(define numbers (make-hasheq))

(define (numbered name separator)
  (unless (symbol? name) (unknown name))
  (format "~a~a~a"
          (regexp-replace* #px"^[^a-zA-Z_]|[^\\w?!-]" (symbol->string name) "_")
          separator
          (hash-ref! numbers name (lambda () (add1 (hash-count numbers))))))

(define (variable name) (numbered name "."))
(define (label name) (numbered name "$"))

(define (parameter declared)
  (match declared
    [`(,name : ,type) `(,(variable name) : ,type)]
    [name `(,(variable name) : _)]))

(define (expression node)
  (define (all nodes) (map expression nodes))
  (match (view node)
    [`(,(or 'Int 'Bool) ,value) value]
    [`(Var ,x) (variable x)]
    ['(Void) '(void)]
    ['(Exit) '(exit)]
    [`(Prim ,operator ,operands) (cons operator (all operands))]
    [`(Let ,x ,init ,body) `(let ((,(variable x) ,(expression init))) ,(expression body))]
    [`(If ,parts ...) (cons 'if (all parts))]
    [`(SetBang ,x ,value) `(set! ,(variable x) ,(expression value))]
    [`(GetBang ,x) `(get! ,(variable x))]
    [`(Begin ,effects ,last) `(begin ,@(all effects) ,(expression last))]
    [`(WhileLoop ,parts ...) (cons 'while (all parts))]
    [`(,(or 'Apply 'Call) ,callee ,operands) (all (cons callee operands))]
    [`(Lambda ,params ,type ,body) `(lambda: ,(map parameter params) : ,type ,(expression body))]
    [`(,(or 'HasType 'UncheckedCast) ,inner ,_) (expression inner)]
    [`(,(or 'FunRef 'FunRefArity) ,f . ,_) `(fun-ref ,(variable f))]
    [`(Closure ,arity ,items) `(closure ,arity ,@(all items))]
    [`(Collect ,bytes) `(collect ,(if (integer? bytes) bytes (expression bytes)))]
    [`(Allocate ,length ,type) `(allocate ,length ,type)]
    [`(AllocateClosure ,length ,type ,arity) `(allocate-closure ,length ,type ,arity)]
    [`(,(or 'AllocateArray 'AllocateHom) ,length ,type) `(allocate-array ,(expression length) ,type)]
    [`(,(or 'GlobalValue 'Global) ,name) `(global-value ,name)]
    [_ (unknown node)]))

(define (statements node)
  (match (view node)
    [`(Seq ,first ,rest) (append (statements first) (statements rest))]
    [`(Assign ,target ,value) `((assign ,(expression target) ,(expression value)))]
    [`(Return ,value) `((return ,(expression value)))]
    [`(Goto ,target) `((goto ,(label target)))]
    [`(IfStmt ,test ,then ,otherwise) `((if ,(expression test) ,@(statements then) ,@(statements otherwise)))]
    [`(TailCall ,callee ,operands) `((tail-call ,@(map expression (cons callee operands))))]
    [_ (list (expression node))]))

;; The blocks of the function `name` as pairs, with the one that it starts at first.
(define (entry-first name blocks)
  (define entries (list (format "~a_start" name) (format "~astart" name) "start"))
  (define (rank block) (or (index-of entries (format "~a" (car block))) (length entries)))
  (sort (dict->list blocks) < #:key rank))

;; A block that nothing jumps to may use variables that nothing assigns, and does no harm.
(define (reachable blocks)
  (define seen (make-hash))
  (let visit ([word (caar blocks)])
    (when (and (assoc word blocks) (not (hash-ref seen word #f)))
      (hash-set! seen word #t)
      (for-each visit (filter string? (flatten (assoc word blocks))))))
  (filter (lambda (block) (hash-ref seen (car block) #f)) blocks))

(define (procedure name params type blocks)
  `(procedure (,(variable name) ,@(map parameter params)) ,type
              ,@(reachable (for/list ([block (entry-first name blocks)])
                             (cons (label (car block)) (statements (cdr block)))))))

;; ---- AT&T's notation

(define (operand node)
  (match (view node)
    [`(Imm ,number) (format "$~a" number)]
    [`(,(or 'Reg 'ByteReg) ,name) (format "%~a" name)]
    [`(Deref ,base ,offset) (format "~a(%~a)" offset base)]
    [`(,(or 'Global 'GlobalValue 'FunRef 'FunRefArity) ,name . ,_) (format "~a(%rip)" name)]
    [`(Var ,x) (variable x)]
    [_ (unknown node)]))

(define (instruction node)
  (match (view node)
    [`(Instr set (,code ,target)) (format "set~a ~a" code (operand target))]
    [`(Instr ,name ,operands) (format "~a ~a" name (string-join (map operand operands) ", "))]
    [`(Callq ,target ,_) (format "callq ~a" target)]
    [`(IndirectCallq ,target ,_) (format "callq *~a" (operand target))]
    [`(TailJmp ,target ,_) (format "tailjmp ~a" (operand target))]
    [`(IndirectJmp ,target) (format "jmp *~a" (operand target))]
    [`(Jmp ,target) (format "jmp ~a" target)]
    [`(JmpIf ,code ,target) (format "j~a ~a" code target)]
    ['(Retq) "retq"]
    [_ (unknown node)]))

;; Until there is a prelude, the function's own label stands on its first block.
(define (assembly name blocks)
  ;; An empty block stands for a conclusion that is yet to be made.
  (define (is-empty? block) (match (view (cdr block)) [`(Block ,_ ()) #t] [_ #f]))
  (define ordered (filter-not is-empty? (entry-first name blocks)))
  (with-output-to-string
    (lambda ()
      (when (eq? name 'main) (displayln "\t.globl main"))
      (unless (assoc name ordered) (printf "~a:\n" name))
      (for ([block ordered])
        (printf "~a:\n" (car block))
        (for ([node (match (view (cdr block)) [`(Block ,_ ,nodes) nodes] [_ (unknown (cdr block))])])
          (printf "\t~a\n" (instruction node)))))))

;; ---- Whole programs

(define (forms kind data)
  (hasheq 'kind kind 'text (with-output-to-string (lambda () (for-each displayln data)))))

(define (x86 text) (hasheq 'kind "x86" 'text text))

(define (holds-x86? blocks)
  (for/or ([block (in-dict-values blocks)]) (match (view block) [(cons 'Block _) #t] [_ #f])))

(define (definitions nodes body)
  (define-values (mains others)
    (partition (lambda (it) (and (not body) (eq? (second it) 'main))) (map view nodes)))
  (define all (append others mains))
  (define (is-code? it) (not (struct? (sixth it))))
  (match all
    [`((Def ,names ,_ ,_ ,_ ,blocks) ..1)
     #:when (and (is-code? (car all)) (holds-x86? (car blocks)))
     (x86 (string-append* (map assembly names blocks)))]
    [`((Def ,names ,params ,types ,_ ,blocks) ..1)
     #:when (is-code? (car all))
     (forms "c" (map procedure names params types blocks))]
    [`((Def ,names ,params ,types ,_ ,bodies) ...)
     (forms "l" (append (for/list ([name names] [own params] [type types] [inner bodies])
                          `(define (,(variable name) ,@(map parameter own)) : ,type ,(expression inner)))
                        (if body (list (expression body)) '())))]
    [_ (unknown nodes)]))

(define (stage program)
  (with-handlers ([(lambda (raised) (not (exn:break? raised))) (lambda (_) (hasheq 'kind "other" 'text ""))])
    (match (view program)
      [_ #:when (string? program) (x86 program)]
      [`(Program ,_ ,body) (definitions '() body)]
      [`(ProgramDefsExp ,_ ,nodes ,body) (definitions nodes body)]
      [`(,(or 'ProgramDefs 'X86ProgramDefs) ,_ ,nodes) (definitions nodes #f)]
      [`(CProgram ,_ ,blocks) (forms "c" (list (procedure 'main '() 'Integer blocks)))]
      ;; What is assembled is what the student's own printer makes.
      [`(X86Program ,_ ,blocks)
       (x86 (or (and (dict-has-key? blocks 'main)
                     (with-handlers ([exn:fail? (lambda (_) #f)])
                       ((dynamic-require (beside "utilities.rkt") 'print-x86) program)))
                (assembly 'main blocks)))])))

;; ---- Running the passes

(define (exported file name)
  (and (file-exists? (beside file)) (dynamic-require (beside file) name (lambda () #f))))

;; The checkers of source programs to try: those that run-tests.rkt names, and then the chapter's.
(define (source-checkers)
  (define named
    (if (file-exists? (beside "run-tests.rkt"))
        (regexp-match* #px"(?m:^\\s*\\((?:interp|compiler)-tests\\s+\"[^\"]*\"\\s+(type-check-[\\w-]+))"
                       (call-with-input-file (beside "run-tests.rkt") port->string)
                       #:match-select cadr)
        '()))
  (define language
    (match chapter
      [(or "variables" "registers") "Lvar"]
      ["conditionals" "Lif"]
      ["loops" "Lwhile"]
      ["tuples" "Lvec"]
      ["arrays" "Lvecof"]
      ["functions" "Lfun"]
      [_ "Llambda"]))
  (for*/list ([name (remove-duplicates (append (reverse named) (list (string-append "type-check-" language))))]
              [file (in-value (string-append (car (regexp-match #px"^type-check-\\w+" name)) ".rkt"))]
              [checker (in-value (exported file (string->symbol name)))]
              #:when checker)
    checker))

(define (complaint raised) (if (exn? raised) (exn-message raised) (format "~s" raised)))

;; Calls `work` with limits on its time and memory. Gives what has gone wrong, or #f.
(define (contained work limit)
  (define keeper (make-custodian))
  (define outcome "it has used more than a gigabyte of memory")
  (custodian-limit-memory keeper MOST-BYTES keeper)
  (define worker
    (parameterize ([current-custodian keeper]
                   [current-input-port (open-input-string "")]
                   [current-output-port (open-output-nowhere)]
                   [current-error-port (open-output-nowhere)]
                   [error-print-width 400]
                   [exit-handler (lambda (status) (raise (format "it has called exit with ~a" status)))])
      (thread (lambda () (set! outcome (with-handlers ([values complaint]) (work) #f))))))
  (begin0 (if (sync/timeout limit worker) outcome 'slow)
          (kill-thread worker)))

(define (reply message)
  (newline)
  (write-json message)
  (newline)
  (flush-output))

(define (compile-text text passes checkers)
  (define stages '())
  (define running 'null)
  (define (work)
    (with-output-to-file "program.rkt" #:exists 'replace (lambda () (display text)))
    (define source ((exported "utilities.rkt" 'read-program) "program.rkt"))
    (define checked
      (let try ([checkers checkers])
        (match checkers
          ['() source]
          [(list last) (last source)]
          [(cons first others) (with-handlers ([exn:fail? (lambda (_) (try others))]) (first source))])))
    (for/fold ([program checked]) ([entry passes] [position (in-naturals)])
      (set! running position)
      (define output ((second entry) program))
      (set! stages (cons (stage output) stages))
      (match entry
        [(list* _ _ _ (? procedure? checker) _) (checker output)]
        [_ output])))
  (hash-clear! numbers)
  (define outcome (contained work (string->number seconds)))
  (hasheq 'stages (reverse stages)
          'running running
          'is_slow (eq? outcome 'slow)
          'error (if (string? outcome) outcome 'null)))

(module+ main
  (define-values (passes checkers) (values '() '()))
  (define failure
    (contained (lambda ()
                 (set! passes (dynamic-require (string->path compiler-file) 'compiler-passes))
                 (set! checkers (source-checkers))
                 (for-each second passes))
               #f))
  (reply (if failure
             (hasheq 'error failure)
             (hasheq 'passes (for/list ([entry passes]) (format "~a" (first entry))))))
  (for ([request (in-port read-json)])
    (reply (compile-text (first request) passes checkers))))
