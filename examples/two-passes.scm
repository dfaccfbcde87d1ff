;;; A compiler of two passes, from arithmetic with `let*` to code for a stack machine.
;;;
;;; `define-pass` is a procedural macro. It turns each pattern into tests while this file is compiled,
;;; so the executable holds those tests and no pattern matcher.

(import (rnrs))

;; In a pattern, ,x matches anything, and ,[x] is what the pass makes of that.
(define-syntax define-pass
  (lambda (form)
    ;; Code that gives `success` if the variable `subject` matches, and otherwise calls `fail`.
    (define (tests pattern subject success)
      (syntax-case pattern (unquote)
        [(unquote [name]) #`(let ([name #,subject]) #,success)]
        [(unquote name) #`(let ([name #,subject]) #,success)]
        [(first . rest)
         (with-syntax ([(head tail) (generate-temporaries '(head tail))])
           #`(if (pair? #,subject)
                 (let ([head (car #,subject)] [tail (cdr #,subject)])
                   #,(tests #'first #'head (tests #'rest #'tail success)))
                 (fail)))]
        [constant #`(if (eq? #,subject 'constant) #,success (fail))]))

    (define (recurring pattern)
      (syntax-case pattern (unquote)
        [(unquote [name]) (list #'name)]
        [(first . rest) (append (recurring #'first) (recurring #'rest))]
        [_ '()]))

    (define (clause-code pass clause otherwise)
      (syntax-case clause (when)
        [(pattern (when test) result)
         (with-syntax ([(name ...) (recurring #'pattern)])
           #`(let ([fail (lambda () #,otherwise)])
               #,(tests #'pattern #'input
                        #`(if test (let ([name (#,pass name)] ...) result) (fail)))))]
        [(pattern result) (clause-code pass #'(pattern (when #t) result) otherwise)]
        [_ (syntax-violation 'define-pass "expected [pattern result]" form clause)]))

    (syntax-case form ()
      [(_ pass clause ...)
       #`(define (pass input)
           #,(fold-right (lambda (clause otherwise) (clause-code #'pass clause otherwise))
                         #'(error 'pass "no clause matches" input)
                         #'(clause ...)))])))

(define (operator? x) (memq x '(+ - *)))
(define (atom? x) (or (number? x) (symbol? x)))

;; Afterwards each `let` binds one variable, and each operator has two operands.
(define-pass simplify
  [,x (when (atom? x)) x]
  [(let* () ,[body]) body]
  [(let* ([,name ,[init]] . ,more) ,body) `(let ,name ,init ,(simplify `(let* ,more ,body)))]
  [(- ,[operand]) `(- 0 ,operand)]
  [(,operator ,[left] ,[right]) (when (operator? operator)) `(,operator ,left ,right)]
  [(,operator ,first ,second . ,more) (when (operator? operator))
   (simplify `(,operator (,operator ,first ,second) ,@more))])

(define-pass generate
  [,n (when (number? n)) `((push ,n))]
  [,name (when (symbol? name)) `((load ,name))]
  [(let ,name ,[init] ,[body]) `(,@init (bind ,name) ,@body (unbind))]
  [(,operator ,[left] ,[right]) `(,@left ,@right (,operator))])

(define (run code stack bindings)
  (if (null? code)
      (car stack)
      (let ([instruction (car code)] [code (cdr code)])
        (define (arithmetic operator)
          (run code (cons (operator (cadr stack) (car stack)) (cddr stack)) bindings))
        (case (car instruction)
          [(push) (run code (cons (cadr instruction) stack) bindings)]
          [(load) (run code (cons (cdr (assq (cadr instruction) bindings)) stack) bindings)]
          [(bind) (run code (cdr stack) (cons (cons (cadr instruction) (car stack)) bindings))]
          [(unbind) (run code stack (cdr bindings))]
          [(+) (arithmetic +)]
          [(-) (arithmetic -)]
          [(*) (arithmetic *)]))))

(define (show x) (write x) (newline) x)

(show (run (show (generate (show (simplify '(let* ([x 5] [y (- x)]) (+ (* x x) y 22)))))) '() '()))
