;; Quoted data keep their sharing and their cycles through every kind of macro.
(define (show x) (write-shared x) (newline))

(define-syntax swapped (syntax-rules () [(_ a b) '(b a)]))
(define-syntax doubled (syntax-rules () [(_ a) '(a a)]))
(define-syntax same? (syntax-rules () [(_ a b) (eq? 'a 'b)] [(_ a) (eq? 'a 'a)]))
(define-syntax first-two (syntax-rules () [(_ (a b . rest)) '(a b rest)]))
(define-syntax items (syntax-rules () [(_ (a ...)) '(a ...)] [(_ other) 'no-list]))
(define-syntax beside (syntax-rules () [(_ a) '#0=(a-cycle #1=(x) #1# . #0#)]))
(define-syntax inside (syntax-rules () [(_ a) '(#0=(x) a #0#)]))
(show (list (swapped #0=(a) #0#) (doubled (b)) (first-two #1=(c . #1#)) (beside 1) (inside #2=(y . #2#))))
(show (list (same? #0=(a) #0#) (same? (a)) (same? (a) (a)) (eq? '#1=(b) (cadr '(a #1#)))))
(show (list (items (a . #0=(b c))) (items #1=(a . #1#))))
(show (list (+ #0=(* 2 3) #0#) `(#1=(a) ,(+ 1 2) #1#) `#2=(,(+ 1 2))))

(define-syntax rebuilt
  (lambda (form) (syntax-case form () [(k e) (datum->syntax #'k (syntax->datum #'e))])))
(define-syntax passed (lambda (form) (syntax-case form () [(_ a b) #''(b a)])))
(define-syntax counted
  (lambda (form) (syntax-case form () [(_ (a ...)) (length #'(a ...))] [_ #''no-list])))
(define-macro (plainly e) e)
(define-macro (quoted . data) `',(reverse data))
(define-syntax renaming (er-macro-transformer (lambda (form rename compare) `(,(rename 'quote) ,(cdr form)))))
(define-syntax through-each
  (syntax-rules ()
    [(_ datum) (for-each show (list (rebuilt 'datum) (plainly 'datum) (car (quoted datum)) (car (renaming datum))))]))
(through-each #0=(on off . #0#))
(through-each (#0=(b c) (a . #0#) #1=#(v #1#)))
(through-each (#0=(a #1=(b #0#)) #1#))
(show (let ([pair (rebuilt (quote (#0="s" #0#)))]) (eq? (car pair) (cadr pair))))
(show (list (passed #0=(a) #0#) (quoted #1=(b) #1#) (counted #2=(a . #2#)) (counted #3=(a b))))

(define-macro (ring . items) (let ([ring (list-copy items)]) (set-cdr! (last-pair ring) ring) `',ring))
(define-macro (one-object) (let ([x (list 1)]) `(list ',x '(0 . ,x))))
(define-macro (tower n) (do ([n n (- n 1)] [x '(leaf) (list x x)]) ((= n 0) `',x)))
(show (list (ring a b) (one-object) (tower 2) (let ([t (tower 200)]) (eq? (car t) (cadr t)))))
