;; R6RS's syntax-case library, beside syntax-rules.
(import (rnrs))

(define (show x) (write x) (newline))

(define-syntax my-or
  (lambda (x)
    (syntax-case x ()
      [(_) #'#f]
      [(_ e) #'e]
      [(_ e rest ...) #'(let ([t e]) (if t t (my-or rest ...)))])))
(show (let ([t 5] [if list]) (my-or #f t)))

;; Templates in different scopes bind each other within one use.
(define-syntax across
  (lambda (x)
    (define (binder body) #`(let ([t 10]) #,body))
    (syntax-case x () [(_ e) (binder #`(list e #,(let () #'(+ t 1))))])))
(show (let ([t 'mine]) (across t)))

(define-syntax loop
  (lambda (x)
    (syntax-case x ()
      [(k e ...)
       (with-syntax ([break (datum->syntax #'k 'break)])
         #'(call/cc (lambda (break) (let again () e ... (again)))))])))
(define-syntax count-to
  (syntax-rules ()
    [(_ n) (let ([i 0]) (loop (set! i (+ i 1)) (when (= i n) (break i))))]))
(show (let ([break 3]) (count-to break)))

(define-syntax define-getters
  (lambda (x)
    (syntax-case x ()
      [(_ (name ...) ...)
       (with-syntax ([((t ...) ...) (map generate-temporaries #'((name ...) ...))])
         #'(begin (define t 'name) ... ... (define-syntax name (identifier-syntax t)) ... ...))])))
(define-getters (a b) () (c))
(show (list a b c))

(define cell (vector 1))
(define-syntax content
  (identifier-syntax [_ (vector-ref cell 0)] [(set! _ e) (vector-set! cell 0 e)]))
(define-syntax doubled
  (make-variable-transformer
    (lambda (x)
      (syntax-case x (set!)
        [(set! _ e) #'(set! content (/ e 2))]
        [(_ . operands) #''operands]
        [_ #'(* 2 content)]))))
(set! doubled 14)
(show (list content doubled (doubled 1 . 2)))

(define-syntax kind
  (lambda (x)
    (syntax-case x (else)
      [(_ else) #''keyword]
      [(_ #(first ... last)) #''(last first ...)]
      [(_ (a ... b . c)) #''(c b)]
      [(_ n) (number? (syntax->datum #'n)) (+ 1 (syntax->datum #'n))]
      [_ #''other])))
(show (list (kind else) (let ([else 1]) (kind else)) (kind #(1 2 3)) (kind (1 2 . 3)) (kind 41)))

(define-syntax define-constant-macro
  (lambda (x)
    (syntax-case x ()
      [(_ name value)
       #'(define-syntax name (lambda (y) (syntax-case y () [(_ z (... ...)) #'(list value z (... ...))])))])))
(let ([v 'outer])
  (define-constant-macro m v)
  (let ([v 'inner]) (show (m v 2))))

(let-syntax ([define-two (syntax-rules () [(_ name) (define name 2)])])
  (define-two spliced))
(show spliced)

(define-syntax made-by-expression
  (let ([count 0])
    (lambda (x)
      (set! count (+ count 1))
      ((syntax-rules () [(_ e) 'e]) #`(ignored #,count)))))
(show (+ (made-by-expression) (made-by-expression)))

;; At run time too.
(show (syntax-case #'(1 (2 3) ()) () [(a (b ...) ...) (syntax->datum #`(b ... ... #,@(list 4) . a))]))
(show (guard (c [(syntax-violation? c) (list (condition-who c) (condition-message c))])
        (syntax-case #'(thing) () [() 'empty])))
(show `(1 (unquote 2 3) (unquote-splicing '(4) '(5))))
