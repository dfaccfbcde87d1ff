;;; SRFI 2: an `and` that can name its values.

(define-library (srfi 2)
  (import (scheme base))
  (export and-let*)
  (begin
    (define-syntax and-let*
      (syntax-rules ()
        ((_ ()) #t)
        ((_ () body ...) (let () body ...))
        ((_ ((name expression))) (let ((name expression)) name))
        ((_ ((expression))) expression)
        ((_ ((name expression) clause ...) body ...)
         (let ((name expression)) (and name (and-let* (clause ...) body ...))))
        ((_ ((expression) clause ...) body ...) (and expression (and-let* (clause ...) body ...)))
        ((_ ((part ...) clause ...) body ...)
         (syntax-error "and-let*: expected (name expression), (expression) or a name, but got"
                       (part ...)))
        ((_ (name)) name)
        ((_ (name clause ...) body ...) (and name (and-let* (clause ...) body ...)))))))
