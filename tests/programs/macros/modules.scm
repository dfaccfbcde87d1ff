;; What (chezscheme) has for arranging code and for sharing facts between macros.
(import (chezscheme))

(define (show x) (write x) (newline))

(module counter (next! (twice! bump))
  (define n 0)
  (define (bump) (set! n (+ n 1)) n)
  (define (next!) (bump))
  (define-syntax twice! (syntax-rules () [(_) (begin (bump) (bump))])))
(define n 'outer)
(show (let () (import counter) (next!) (list (twice!) n)))
(show (let () (import (prefix (only counter next!) c:)) (c:next!)))

(define (inner x)
  (module (even?)
    (define (even? n) (or (= n 0) (odd? (- n 1))))
    (define (odd? n) (and (> n 0) (even? (- n 1)))))
  (let ([car cdr])
    (import scheme)
    (list (even? x) (odd? x) (car '(1 2)) (#%cadr '(1 2)))))
(show (inner 3))

(meta define (square n) (* n n))
(define-syntax squared (lambda (x) (syntax-case x () [(_ n) (square (datum n))])))
(show (list (squared 12) (meta-cond [(= (square 2) 5) 'wrong] [else 'right])))

(define-syntax colours (make-compile-time-value '(red green)))
(define-syntax arity (syntax-rules ()))
(define-property show arity 1)
(define-syntax fact
  (lambda (x)
    (lambda (lookup)
      (syntax-case x ()
        [(k name) #`'#,(datum->syntax #'k (lookup #'name))]
        [(_ name key) (lookup #'name #'key)]))))
(show (list (fact colours) (fact show arity) (let ([show 1]) (fact show arity))))

;; An identifier that one macro keeps goes on meaning what it did, and can still bind.
(define-syntax remember
  (lambda (x)
    (syntax-case x ()
      [(_ name id) #`(define-syntax name (make-compile-time-value '#,(let ([kept #'id]) (lambda () kept))))])))
(define-syntax recall
  (lambda (x)
    (lambda (lookup)
      (syntax-case x ()
        [(_ name) ((lookup #'name))]
        [(_ name value body) #`(let ([#,((lookup #'name)) value]) body)]))))
(remember kept n)
(show (let ([n 'inner]) (list (recall kept) (recall kept 'new n))))

;; A record type, and a record, that are made while expanding.
(define-syntax define-made
  (lambda (x)
    (syntax-case x ()
      [(k)
       (let* ([rtd (make-record-type-descriptor 'made #f #f #f #f '#((immutable a)))]
              [rcd (make-record-constructor-descriptor rtd #f #f)])
         (with-implicit (k make made-a sample)
           #`(begin (define make (record-constructor '#,rcd))
                    (define made-a (record-accessor '#,rtd 0))
                    (define sample '(1 #,((record-constructor rcd) 'early))))))])))
(define-made)
(show (list (made-a (make 'late)) (made-a (cadr sample))))

(define-structure (pt x y))
(define-record node ((immutable key) value))
(alias key-of node-key)
(show (let ([p (make-pt 1 2)] [n (make-node 'k 'v)])
        (set-pt-x! p 5)
        (set-node-value! n 'w)
        (list p (key-of n) (node-value n))))
