;;; A pattern matcher in the style of Indiana's, for writing passes.
;;;
;;;   (match expression [pattern (guard test ...) body ...] ... [else body ...])
;;;
;;; A guard is optional. It is an error if no clause matches. In a pattern:
;;;
;;;   ,x            matches anything, and binds x to it; ,_ binds nothing
;;;   ,[f -> x ...] matches anything, and binds the xs to what f gives for it, after the guard
;;;   ,[x ...]      is the same, with this `match` itself for f
;;;   pattern ...   matches any number of items, and binds each variable to a list
;;;
;;; and any other list, vector or atom matches what is like it.

(define-library (schist match)
  (import (scheme base))
  (export match)
  (begin
    (define-syntax match
      (syntax-rules ()
        ((_ expression clause ...)
         (let self ((value expression)) (try self value clause ...)))))

    (define-syntax try
      (syntax-rules (else guard)
        ((_ self value) (error "match: no clause matches" value))
        ((_ self value (else first rest ...)) (let () first rest ...))
        ((_ self value (pattern (guard test ...) first rest ...) clause ...)
         (let ((parts (take-apart 'pattern value))
               (fail (lambda () (try self value clause ...))))
           (if parts
               (apply (receiver self ((pattern 0)) () () (and test ...) (first rest ...) fail) parts)
               (fail))))
        ((_ self value (pattern first rest ...) clause ...)
         (try self value (pattern (guard) first rest ...) clause ...))))

    ;; Makes the procedure that takes a pattern's parts. It works through a list of subpatterns, each
    ;; with the number of ellipses that it is under, and gathers the parameters and the recursions.
    (define-syntax receiver
      (syntax-rules ::: (unquote -> ... _)
        ((receiver self () parameters recursions test (body :::) fail)
         (lambda parameters (if test (let*-values recursions body :::) (fail))))
        ((receiver self (((unquote (f -> x :::)) depth) . more) (parameter :::) (recursion :::) . rest)
         (receiver self more (parameter ::: part)
                   (recursion ::: ((x :::) (recur f part depth (length '(x :::))))) . rest))
        ((receiver self (((unquote (x :::)) depth) . more) . rest)
         (receiver self (((unquote (self -> x :::)) depth) . more) . rest))
        ((receiver self (((unquote _) depth) . more) (parameter :::) . rest)
         (receiver self more (parameter ::: ignored) . rest))
        ((receiver self (((unquote x) depth) . more) (parameter :::) . rest)
         (receiver self more (parameter ::: x) . rest))
        ((receiver self (((head ... . tail) depth) . more) . rest)
         (receiver self ((head (+ depth 1)) (tail depth) . more) . rest))
        ((receiver self (((head . tail) depth) . more) . rest)
         (receiver self ((head depth) (tail depth) . more) . rest))
        ((receiver self ((#(item :::) depth) . more) . rest)
         (receiver self (((item :::) depth) . more) . rest))
        ((receiver self (atom . more) . rest) (receiver self more . rest))))

    (define (variable? pattern)
      (and (pair? pattern) (eq? (car pattern) 'unquote) (pair? (cdr pattern))))

    (define (variable-count pattern)
      (cond ((variable? pattern) 1)
            ((pair? pattern) (+ (variable-count (car pattern)) (variable-count (cdr pattern))))
            ((vector? pattern) (variable-count (vector->list pattern)))
            (else 0)))

    ;; How many pairs a list, or a pattern for one, starts with.
    (define (pair-count items stop?)
      (if (and (pair? items) (not (stop? items))) (+ 1 (pair-count (cdr items) stop?)) 0))

    (define (columns rows count)
      (if (= count 0) '() (cons (map car rows) (columns (map cdr rows) (- count 1)))))

    ;; The list of what the variables of `pattern` match in `value`, or #f.
    (define (take-apart pattern value)
      (cond ((variable? pattern) (list value))
            ((vector? pattern)
             (and (vector? value) (take-apart (vector->list pattern) (vector->list value))))
            ((not (pair? pattern)) (and (equal? pattern value) '()))
            ((and (pair? (cdr pattern)) (eq? (cadr pattern) '...))
             (take-repeats (car pattern) (cddr pattern) value))
            (else (let* ((head (and (pair? value) (take-apart (car pattern) (car value))))
                         (tail (and head (take-apart (cdr pattern) (cdr value)))))
                    (and tail (append head tail))))))

    (define (take-repeats pattern after items)
      (let next ((count (- (pair-count items not) (pair-count after variable?)))
                 (items items)
                 (rows '()))
        (if (> count 0)
            (let ((row (take-apart pattern (car items))))
              (and row (next (- count 1) (cdr items) (cons row rows))))
            (let ((rest (take-apart after items)))
              (and rest (append (columns (reverse rows) (variable-count pattern)) rest))))))

    ;; The `count` values of f for `part`, or lists of them for a part that is under ellipses.
    (define (recur f part depth count)
      (define (row item)
        (call-with-values (lambda () (recur f item (- depth 1) count)) list))
      (if (= depth 0) (f part) (apply values (columns (map row part) count))))))
