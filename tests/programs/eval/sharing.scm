;; Evaluated code shares everything with compiled code, and with a script's top level.
;; Run with SCHIST_STACK_LIMIT=8M
;; Too large for collector stress

(define base (environment '(scheme base) '(scheme case-lambda)))
(define (show . items) (for-each (lambda (item) (write item) (display " ")) items) (newline))
(define (try form environment)
  (guard (raised ((error-object? raised)
                  (cons (error-object-message raised) (error-object-irritants raised)))
                 (else (list 'raised raised)))
    (eval form environment)))
(define (here form) (try form (interaction-environment)))

;; The core forms, with every shape of procedure.
(show (try '(let loop ((n 1000000) (sum 0)) (if (= n 0) sum (loop (- n 1) (+ sum n)))) base)
      (try '((lambda (a b c d e . f) (list e d c b a f)) 1 2 3 4 5 6 7) base)
      (try '(let ((a 1) (b 2) (c 3) (d 4) (e 5)) (set! e (+ a e)) (vector a b c d e)) base)
      (try '(map (case-lambda ((a) 'one) ((a . b) b)) '(1) '(2)) base)
      (try '(let-values (((a b) (values 1 2)) ((c . d) (values 3 4 5))) (list a b c d)) base)
      (try '(let ((x 1)) `(x ,x ,@(list 2 3) #(,x))) base))

;; Data keep their identity, even those with no syntax.
(define circle (let ((pair (list 1))) (set-cdr! pair pair) pair))
(define text (string #\a))
(show (eq? circle (eval (list 'quote circle) base))
      (eq? text (eval text base))
      (eval (list car ''(1 2)) base)
      (eq? map (eval 'map base)))

;; Records, parameters, continuations and multiple values cross both ways.
(define-record-type point (make-point x y) point? (x point-x set-point-x!) (y point-y))
(define depth (make-parameter 0))
(here '(define-record-type cell (make-cell item) cell? (item cell-item set-cell-item!)))
(show (point-x (here '(let ((p (make-point 1 2))) (set-point-x! p 5) p)))
      (here '(let ((c (make-cell 1))) (set-cell-item! c 2) (list c (cell? c) (cell? 1))))
      (parameterize ((depth 1)) (here '(list (depth) (parameterize ((depth 2)) (depth)))))
      (call/cc (lambda (k) (eval `(dynamic-wind list (lambda () (,k 'out)) list) base)))
      (call-with-values (lambda () (eval '(values 1 2) base)) list))
(define (bounce n) (if (= n 0) 'done (eval `(bounce ,(- n 1)) (interaction-environment))))
(show (bounce 20000))

;; The top level can be read, assigned and extended.
(define count 1)
(define (next) (set! count (+ count 1)) count)
(define-syntax swap! (syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b t)))))
(here '(begin (define t 10) (swap! t count) (define (later x) (* x (next)))))
(show count (here 't) (later 2) (here 'later) (here '(fold + 0 (iota 4))))
(here '(define (next) 'replaced))
(show (next))

;; Faults are conditions, in the compiler's words.
(for-each (lambda (form) (show (here form)))
          '((if) (let ((x)) x) (nowhere) (car 1) (later) (5 5) (raise 'up) (cell-item 1)
            (letrec ((a b) (b 1)) a) (set! nowhere 1)))
(show (try 'count base) (try '(car '(1)) (null-environment 5))
      (try '(* 2 3) (scheme-report-environment 5)))

;; Long forms become deep ones.
(show (try (cons '+ (iota 50000)) base) (try (cons 'and (iota 50000)) base))

;; A library that the program does not use is evaluated from its source.
(show (try '(vector-fold + 0 #(1 2 3)) (environment '(scheme base) '(srfi 133))))

;; A file is loaded when the program runs, unless that can be done while compiling.
(call-with-output-file "made.scm"
  (lambda (port) (for-each (lambda (form) (write form port)) '((define made 1) (set! count made)))))
(load (string-append "made" ".scm"))
(show count (guard (raised ((file-error? raised) 'missing)) (load (string #\x))))
(delete-file "made.scm")
