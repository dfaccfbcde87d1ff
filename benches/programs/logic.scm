;;; Symbolic work: a small Prolog that splits and reverses lists.

(import (scheme base) (scheme read) (scheme write))

(define rules
  '(((join () ?b ?b))
    ((join (?x . ?a) ?b (?x . ?c)) (join ?a ?b ?c))
    ((flip () ()))
    ((flip (?x . ?a) ?c) (flip ?a ?b) (join ?b (?x) ?c))
    ((turn ?whole ?result) (join ?a ?b ?whole) (flip ?a ?c) (join ?b ?c ?result))))

(define (variable? term) (vector? term))

;; Gives each name in a rule a fresh variable, which is told from the others by `eq?`.
(define (instantiate rule)
  (let ((fresh (map (lambda (name) (cons name (vector name))) '(?a ?b ?c ?x ?whole ?result))))
    (let copy ((term rule))
      (cond ((pair? term) (cons (copy (car term)) (copy (cdr term))))
            ((assq term fresh) => cdr)
            (else term)))))

(define (walk term bindings)
  (let ((binding (and (variable? term) (assq term bindings))))
    (if binding (walk (cdr binding) bindings) term)))

(define (unify left right bindings)
  (let ((left (walk left bindings)) (right (walk right bindings)))
    (cond ((eqv? left right) bindings)
          ((variable? left) (cons (cons left right) bindings))
          ((variable? right) (cons (cons right left) bindings))
          ((and (pair? left) (pair? right))
           (let ((bindings (unify (car left) (car right) bindings)))
             (and bindings (unify (cdr left) (cdr right) bindings))))
          (else #f))))

(define (resolve term bindings)
  (let ((term (walk term bindings)))
    (if (pair? term)
        (cons (resolve (car term) bindings) (resolve (cdr term) bindings))
        term)))

(define (prove goals bindings found)
  (if (null? goals)
      (found bindings)
      (for-each (lambda (rule)
                  (when (eq? (caar rule) (caar goals))
                    (let* ((rule (instantiate rule))
                           (bindings (unify (car rule) (car goals) bindings)))
                      (when bindings
                        (prove (append (cdr rule) (cdr goals)) bindings found)))))
                rules)))

(define total 0)

(do ((round (read) (- round 1)))
    ((zero? round))
  (let ((answer (vector 'answer)))
    (prove `((turn (1 2 3 4 5 6 7 8 9 10 11 ,round) ,answer))
           '()
           (lambda (bindings) (set! total (+ total (car (resolve answer bindings))))))))

(write total)
(newline)
