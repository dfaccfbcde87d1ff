(import (scheme base) (scheme write))

(define (show . items)
  (write items)
  (newline))

(define-syntax swap! (syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b t)))))
(show (let ((t 1) (u 2)) (swap! t u) (list t u)))

(define-syntax shapes
  (syntax-rules (=> in)
    ((_ 1 "s" #\c) 'constants)
    ((_ a => b) 'arrow)
    ((_ a in _) 'in)
    ((_ #(a b ... c)) '(c b ... a))
    ((_ (a ... b c . d)) '(d c b a ...))
    ((_ . other) 'other)))
(show (shapes 1 "s" #\c) (shapes 1 => 2) (shapes 1 in 2) (let ((in 0)) (shapes 1 in 2)))
(show (shapes #(1 2 3 4)) (shapes #(1 2)) (shapes (1 2 3 4 . 5)) (shapes (1 2)) (shapes (1)))

(define-syntax nested
  (syntax-rules ()
    ((_ tag (key value ...) ...) '((key ...) (value ... ...) ((tag value) ...) ... (tag (key ...) value ...) ... #(key ... end)))))
(show (nested t (a 1 2) (b) (c 3)))

(define-syntax each-with-all (syntax-rules () ((_ a ...) '((a (a ...)) ...))))
(define-syntax products (syntax-rules () ((_ (a ...) (b ...)) '((a b ...) ...))))
(define-syntax in-step (syntax-rules () ((_ (key value ...) ...) '((key (key value) ...) ...))))
(show (each-with-all 1 2) (products (1 2) (x y z)) (in-step (a 1 2) (b) (c 3)))

(define-syntax custom (syntax-rules ::: () ((_ (a b :::) :::) '((b ::: a ...) :::))))
(define-syntax escaped (syntax-rules () ((_ a) '(a (... ...) (... (a ...))))))
(show (custom (1 2 3) (4)) (escaped 1))

(define-syntax define-lister
  (syntax-rules ()
    ((_ name tag) (define-syntax name (syntax-rules () ((_ item (... ...)) (list 'tag item (... ...))))))))
(define-lister fruit apple)
(show (fruit 1 2))

;; Each expansion has names of its own, even for definitions.
(define-syntax define-counter
  (syntax-rules ()
    ((_ name) (begin (define count 0) (define (name) (set! count (+ count 1)) count)))))
(let ((count 'mine))
  (define-counter a)
  (define-counter b)
  (a)
  (let* ((x (a)) (y (b))) (show x y count)))

(define-syntax with-temporaries
  (syntax-rules ()
    ((_ () (t e) ...) (let ((t e) ...) (list t ...)))
    ((_ (first rest ...) done ...) (with-temporaries (rest ...) done ... (t first)))))
(show (with-temporaries (1 2 3)))

(show (letrec-syntax ((even (syntax-rules () ((_) #t) ((_ a b ...) (odd b ...))))
                      (odd (syntax-rules () ((_) #f) ((_ a b ...) (even b ...)))))
        (list (even 1 2) (even 1 2 3))))
(show (let ((f (lambda (x) 'procedure)))
        (let-syntax ((f (syntax-rules () ((_ x) (list 'macro (f x))))))
          (f 1))))

;; Telling a symbol from anything else, by making it a pattern variable.
(define-syntax if-symbol
  (syntax-rules ()
    ((_ (x . y) yes no) no)
    ((_ x yes no) (let-syntax ((test (syntax-rules () ((_ x a b) a) ((_ other a b) b)))) (test probe yes no)))))
(show (if-symbol name 1 0) (if-symbol 5 1 0) (if-symbol (name) 1 0))

(define (uses-later) (define (f) (later)) (define-syntax later (syntax-rules () ((_) 'later))) (f))
(show (uses-later) (let ((swap! list)) (swap! 1 2)))
(show (let-syntax ((name (syntax-rules () ((_) (case 't ((t) (eq? 't (string->symbol "t"))) (else 'renamed)))))) (name)))
