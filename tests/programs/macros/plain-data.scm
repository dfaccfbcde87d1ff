;; A script has define-macro and er-macro-transformer, and they mix with syntax-rules.
(define (show x) (write x) (newline))

(define-macro (aif test then otherwise) `(let ((it ,test)) (if it ,then ,otherwise)))
(show (aif (assq 'b '((a 1) (b 2))) (cadr it) 'none))

;; The helper comes after the macro.
(define-macro (backwards . forms) (list-of (reverse forms)))
(define (list-of forms) (cons 'list forms))
(define-syntax with-own-t
  (syntax-rules ()
    ((_ e) (let ((t 'macro)) (backwards t e)))))
(show (let ((t 'user)) (with-own-t t)))

(define-syntax swap!
  (er-macro-transformer
    (lambda (form rename compare)
      (let ((a (cadr form)) (b (caddr form)))
        `(,(rename 'let) ((,(rename 'value) ,a))
           (,(rename 'set!) ,a ,b)
           (,(rename 'set!) ,b ,(rename 'value)))))))
(show (let ((value 1) (let 2)) (swap! value let) (list value let)))

(define-syntax is-else?
  (er-macro-transformer
    (lambda (form rename compare)
      (and (identifier? (cadr form)) (compare (cadr form) (rename 'else))))))
(show (list (is-else? else) (let ((else 1)) (is-else? else)) (is-else? 5)))

(defmacro twice (form) (let ((name (gensym))) `(let ((,name (lambda () ,form))) (,name) (,name))))
(let ((n 0)) (twice (set! n (+ n 1))) (show n))

;; A use sees the latest definition before it, and one that has an effect still runs.
(define (version) 1)
(define-macro (current-version) (version))
(define notes '())
(define noted (begin (set! notes (cons 'noted notes)) 5))
(define-macro (early-note) noted)
(show (current-version))
(define (version) 2)
(show (list (current-version) (early-note) notes))

(define-macro (made-early) `',(gensym))
(define-macro (same x) x)
(show (list (eq? (made-early) (gensym)) (same '#0=(a . #0#))))
