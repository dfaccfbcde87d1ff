;;; The pass uncover-free, as a program that `--replace` can run in its place:
;;;
;;;     schist examples/uncover-free.scm
;;;     schist verify --replace uncover-free=./uncover-free examples/counter.scm
;;;
;;; It reads a dump and writes it back with each lambda's body inside (free (variable ...) body).

(import (scheme base) (scheme cxr) (scheme char) (scheme read) (scheme write) (srfi 1))

;; A variable ends in a dot and a number. Labels, keywords and primitives do not.
(define (variable? form)
  (and (symbol? form)
       (let ((stem (drop-while char-numeric? (reverse (string->list (symbol->string form))))))
         (and (pair? stem) (char=? (car stem) #\.)))))

(define (parameters formals)
  (cond ((pair? formals) (cons (car formals) (parameters (cdr formals))))
        ((null? formals) '())
        (else (list formals))))

(define (without bound variables)
  (lset-difference eq? variables bound))

(define (free-in-all forms)
  (delete-duplicates (append-map free-in forms) eq?))

;; The free variables of a form whose lambdas have their lists already. Names are unique, so what
;; a form binds can be taken away from the whole of it.
(define (free-in form)
  (cond ((variable? form) (list form))
        ((not (pair? form)) '())
        (else
         (case (car form)
           ((quote) '())
           ((lambda) (cadr (caddr form)))
           ((let letrec) (without (map car (cadr form)) (free-in-all (cdr form))))
           ((loop) (without (append-map cadr (cadr form)) (free-in-all (cdr form))))
           (else (free-in-all form))))))

(define (uncover-free form)
  (cond ((not (pair? form)) form)
        ((memq (car form) '(quote define-datum)) form)
        ((eq? (car form) 'lambda)
         (let ((formals (cadr form))
               (body (uncover-free (caddr form))))
           `(lambda ,formals (free ,(without (parameters formals) (free-in body)) ,body))))
        (else (map uncover-free form))))

(do ((form (read) (read)))
    ((eof-object? form))
  (write (uncover-free form))
  (newline))
