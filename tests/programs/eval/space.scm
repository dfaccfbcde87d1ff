;; Evaluated code keeps only what compiled code would, and what `eval` has made dies with its last use.
;; Run with SCHIST_HEAP_LIMIT=24M
;; Too large for collector stress

(import (scheme base) (scheme eval) (scheme file) (scheme load) (scheme repl) (scheme write)
        (only (chezscheme) bwp-object? collect weak-cons))

(define (show . items) (for-each (lambda (item) (write item) (display " ")) items) (newline))
(define (run form) (eval form (interaction-environment)))

;;; Closures and frames. Each walk would keep 60 MB.

(run '(begin
        (define (from n) (cons n (delay (from (+ n 1)))))
        (define (walk s n) (if (= n 0) (car s) (walk (force (cdr s)) (- n 1))))
        (define far 600000)))

(for-each
  (lambda (form) (show (run form)))
  '(((lambda (s n) (let loop ((s s) (n n)) (if (= n 0) (car s) (loop (force (cdr s)) (- n 1)))))
     (from 0) far)
    ((lambda (s k) (+ (walk s far) k)) (from 0) 1)
    ((lambda (a b c d e s) (list (walk s far) a b c d e)) 1 2 3 4 5 (from 0))
    (((lambda (s k) (lambda () (+ (walk s far) k))) (from 0) 2))
    (let* ((s (from 0)) (a (car s)) (b (+ a 1)) (c (+ b 1)) (d (+ c 1)) (e (+ d 1)))
      (list (walk s far) a b c d e))
    (let ((s #f)) (set! s (from 0)) (if (pair? s) (- (walk s far)) s))
    (let () (define s (from 0)) (define (next n) (+ n 1)) (next (walk s far)))
    (let-values (((s n) (values (from 0) far))) (cons (walk s n) n))
    ((case-lambda ((s) (list (walk s far))) ((s . rest) rest)) (from 0))))

;; So many variables that the slots are amended, and not made anew.
(define names (map (lambda (letter) (string->symbol (string letter))) (string->list "ABCDEFGHIJKLMNOPQRSTUVWXYZ")))
(show (run `(let* ((s (from 0)) ,@(map (lambda (name) `(,name (walk s 1))) names))
              (+ (walk s far) ,@names))))

;;; A continuation comes back to the variables as they were, but for those that are assigned.

(show (run '(let ((again #f) (seen '()))
              (let* ((a (list 1)) (b (list 2)) (c (list 3)) (d (list 4)) (e (list 5)))
                (let ((count (length '())) (n (call/cc (lambda (k) (set! again k) 0))))
                  (set! count (+ count 1))
                  (set! seen (cons (list count n (append a b c d e)) seen))
                  (if (< n 2) (again (+ n 1)) seen))))))

;;; What `eval` has made

;; Whether an object dies, once `use` has had it and `replace` has run.
(define (dies? use replace)
  (let ((pair (weak-cons (list 'object) '())))
    (use (car pair))
    (replace)
    (collect)
    (bwp-object? (car pair))))

(define (replaced? template)
  (dies? (lambda (object) (run (template object))) (lambda () (run (template '(other))))))

(show (dies? (lambda (object)
               (let ((place (environment '(scheme base))))
                 (eval `(define both (cons ',object ',place)) place)))
             list)
      (dies? (lambda (object) (run `(let-syntax ((m (let ((x ',object)) (lambda (form) (length x))))) (m))))
             list)
      (replaced? (lambda (object) `(define-values (p q) (values ',object 2))))
      (replaced? (lambda (object) `(define-syntax m (let ((x ',object)) (lambda (form) #'(m))))))
      (replaced? (lambda (object) `(begin (define-library (kept) (export x) (import (scheme base))
                                            (begin (define x (list ,(lambda () object)))))
                                          (import (kept)))))
      (dies? (lambda (object) (run `(define shadowed ',object)))
             (lambda () (run '(define-syntax shadowed (syntax-rules ())))))
      (dies? (lambda (object) (run `(define held ',object))) list))

;; But whatever is still needed outlives many sweeps.
(define place (environment '(scheme base)))
(define template
  (eval '(begin (define hidden 'from-template) #'(let ((t hidden)) t)) (environment '(rnrs))))
(for-each (lambda (form) (eval form place))
          '((define-syntax define-counter
              (syntax-rules ()
                ((_ name) (begin (define count 0)
                                 (define-syntax name
                                   (syntax-rules () ((_) (begin (set! count (+ count 1)) count))))))))
            (define-counter tick)
            (define-syntax define-counter (syntax-rules ()))))
(run '(begin (define-library (old) (export twice) (import (scheme base))
               (begin (define (double x) (* 2 x))
                      (define-syntax twice (syntax-rules () ((_ x) (double x))))))
             (import (old))))
(run '(define-library (old) (export) (import)))

(do ((round 0 (+ round 1)))
    ((= round 3000))
  (eval `(define-record-type ,(string->symbol (number->string round)) #f #f)
        (environment '(scheme base)))
  (run '(define-syntax churn (lambda (form) (with-syntax (((t) (generate-temporaries '(t)))) #'(let ((t 1)) t)))))
  (run '(churn))
  (eval '(tick) place))
(show (eval '(tick) place) (run template) (run '(twice 4)))

;; More text is loaded in all than a program may have.
(call-with-output-file "long.scm"
  (lambda (port) (write-string (make-string 4000000 #\space) port) (write '(set! far (+ far 1)) port)))
(do ((round 0 (+ round 1))) ((= round 20)) (load (string-copy "long.scm")))
(delete-file "long.scm")
(show (run 'far))
