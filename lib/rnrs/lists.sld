;;; The list utilities of R6RS. Only `remove` differs from the procedure of its name in SRFI 1.

(define-library (rnrs lists)
  (import (scheme base)
          (rename (only (srfi 1) cons* filter find find-tail fold-right partition any every remove)
                  (remove remove-where))
          (scheme case-lambda)
          (only (schist combining) define-combining)
          (only (schist lists) list-start list-starts if-pair heads tails))
  (export find for-all exists filter partition fold-left fold-right remp remove remv remq
          memp member memv memq assp assoc assv assq cons*)
  (begin
    (define-syntax define-quantifier
      (syntax-rules ()
        ((_ name original)
         (define name
           (case-lambda
             ((holds? items) (original holds? items))
             ((holds? first . others) (apply original holds? first others)))))))

    (define-quantifier for-all every)
    (define-quantifier exists any)

    (define-combining fold-left (seed items)
      (case-lambda
        ((combine seed items)
         (let loop ((rest (list-start 'fold-left items)) (result seed))
           (if-pair ('fold-left rest) (loop (cdr rest) (combine result (car rest))) result)))
        ((combine seed first . others)
         (let loop ((lists (list-starts 'fold-left (cons first others))) (result seed))
           (let ((items (heads 'fold-left lists)))
             (if items (loop (tails lists) (apply combine result items)) result))))))

    (define (remp drop? items) (remove-where drop? items))
    (define (remove unwanted items) (remove-where (lambda (item) (equal? item unwanted)) items))
    (define (remv unwanted items) (remove-where (lambda (item) (eqv? item unwanted)) items))
    (define (remq unwanted items) (remove-where (lambda (item) (eq? item unwanted)) items))

    (define (memp holds? items) (find-tail holds? items))
    (define (assp holds? alist) (find (lambda (entry) (holds? (car entry))) alist))))
