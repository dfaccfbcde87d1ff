;; `eval` sees each macro and library as it then is, and leaves a quoted object alone.
;; Too large for collector stress

(define (show . items) (for-each (lambda (item) (write item) (display " ")) items) (newline))
(define (try form . place)
  (guard (raised ((error-object? raised) (error-object-message raised))) (apply eval form place)))

(show (try '(m)) (try '(when #t 'built-in)))
(define-syntax m (syntax-rules () ((_) 1)))
(define first (try '(m)))
(try '(define-syntax m (syntax-rules () ((_) 'evaluated))))
(show first (try '(m)))
(define-syntax m (syntax-rules () ((_) 2)))
(define (between) 'procedure)
(show (try '(m)))
(define (m) 'variable)
(define-syntax when (syntax-rules () ((_ . rest) 'own)))
(show (try '(m)) (try '(when #t 'built-in)))

;; A new definition of a library is for later imports.
(define (define-level level)
  (try `(define-library (settings) (export level) (import (scheme base)) (begin (define level ,level)))))
(define-level 1)
(define old (environment '(settings)))
(try '(import (settings)))
(define-level 2)
(show (try 'level old) (try 'level (environment '(settings))) (try 'level))
(try '(import (settings)))
(show (try 'level))

(define chez (environment '(chezscheme)))
(try '(meta module (square) (define (square n) (* n n))) chez)
(try '(define-syntax area (lambda (form) (square 7))) chez)
(show (try '(area) chez))

;; Each node lists them all, the tower has 2^200 paths, and the tails are shared.
(define nodes (map list (iota 20)))
(for-each (lambda (node) (set-cdr! node (list-copy nodes))) nodes)
(define tower (do ((n 0 (+ n 1)) (tower '() (vector tower tower))) ((= n 200) tower)))
(define tails (let ((long (iota 20000))) (map (lambda (n) (cons n long)) long)))
(define deep (do ((n 0 (+ n 1)) (deep '() (list deep))) ((= n 100000) deep)))
(try '(define-syntax by-rules (syntax-rules () ((_ x) x))))
(try '(define-syntax by-case (lambda (form) (syntax-case form () ((_ x) #'x)))))
(for-each (lambda (object)
            (apply show (map (lambda (form) (eq? object (try form)))
                             `(',object (let ((x ',object)) x) (by-rules ',object) (by-case ',object)))))
          (list nodes tower tails deep (make-string 1000000 #\a)))
(try '(define-syntax third-of (syntax-rules () ((_ (q (a b (c . d) . rest))) 'c))))
(show (eq? tower (try tower)) (try `(third-of ',tails)))

;; A compiled template has its top level, and is refused what was local to it.
(show (try (let ((list 1)) #'(let ((list car)) (list '(1)))))
      (try (let ((list 1)) #'(list 2)))
      (try #'(between)))

;; The operator comes first, and many operands keep their order.
(try '(begin (define (f x) 'old) (define (change!) (set! f (lambda (x) 'new)))))
(show (try '(f (change!)))
      (try `(let ((n 0)) (define (next) (set! n (+ n 1)) n) (list 0 ,@(make-list 12 '(next)) n))))
