;; `#!eof` and `#!void` are constants wherever a datum can stand.
(import (scheme base) (scheme read) (scheme write))

(define (kinds datum)
  (cond ((pair? datum) (cons (kinds (car datum)) (kinds (cdr datum))))
        ((vector? datum) (vector-map kinds datum))
        ((eof-object? datum) 'eof)
        ((eq? datum (if #f #f)) 'void)
        (else datum)))
(define (show datum) (write (kinds datum)) (newline))

(show (list #!eof #!void '#!eof '#!void '#0=#!eof))
(show '(#!eof #(1 #!void) . #!eof))
(show `(#!eof ,(+ 1 2) #(#!void ,#!eof) . #!void))
(show '#3(1 #!eof))
(show (cadr '#1=(#!eof . #1#)))
(show (case (read) ((#!void) 'nothing) ((a #!eof) 'ended) (else 'more)))

(define (constant) '(#!eof))
(show (eq? (constant) (constant)))

(define-syntax classify
  (syntax-rules ()
    ((_ #!eof) '(first #!void))
    ((_ #!void) 'second)
    ((_ anything) 'other)))
(show (list (classify #!eof) (classify #!void) (classify -2)))
