;; Procedural macros under eval. Too large for collector stress.
(import (scheme base) (scheme write) (scheme eval) (rnrs conditions) (shapes base))

(define (show x) (write x) (newline))
(define world (environment '(rnrs) '(rnrs eval) '(schist macros) '(shapes base) '(tools naming)))

(for-each (lambda (form) (eval form world))
          '((define (helper n) (* n 2))
            (define-syntax doubled (lambda (x) (syntax-case x () [(_ n) (helper (syntax->datum #'n))])))
            (define-macro (listed . forms) `(list ,@forms))
            (define-record-type square (parent shape))
            (define-test square)))
(show (eval '(listed (doubled 21) (is-square (make-square 'square))) world))
(show (shape-name (eval '(make-square 'shared) world)))

;; A transformer may use eval, allocate much, raise, and jump out.
(show (eval '(let-syntax ([m (lambda (x)
                               (do ([i 0 (+ i 1)]) ((= i 100000)) (make-vector 20 x))
                               (eval '(let-syntax ([n (lambda (y) 7)]) n) (environment '(rnrs))))])
               (list m '(1 2)))
            world))
(show (guard (c [(syntax-violation? c) (condition-message c)])
        (eval '(let-syntax ([m (lambda (x) (syntax-violation #f "no good" x))]) (m)) world)))
(show (call/cc (lambda (out) (eval `(let-syntax ([m (lambda (x) (,out 'left))]) (list (m) (m))) world))))
(show (eval '(doubled 4) world))
