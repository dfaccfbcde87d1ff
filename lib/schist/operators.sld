;;; The procedures that the expander itself refers to: the operators that take any number of
;;; operands, for when they are used as values, those that quasiquote needs, and the check
;;; of a variable that may be unbound.
;;;
;;; A call of an operator becomes a primitive, so none of these calls itself.

(define-library (schist operators)
  (import (except (schist core)
                  + - * / bitwise-and bitwise-ior bitwise-xor < <= = >= >
                  char<? char<=? char=? char>=? char>? list vector list->vector unquote-splicing)
          (prefix (schist core) core:)
          (only (schist lists) append))
  (export + - * / bitwise-and bitwise-ior bitwise-xor < <= = >= >
          char<? char<=? char=? char>=? char>? list vector list->vector
          unquote-splicing no-value defined-value)
  (begin
    (define-syntax folding
      (syntax-rules ()
        ((_ operator clause ...)
         (case-lambda
           ((a b) (operator a b))
           ((a) (operator a))
           clause ...
           ((first . rest)
            (do ((result first (operator result (car rest)))
                 (rest rest (cdr rest)))
                ((null? rest) result)))))))

    (define + (folding core:+ (() 0)))
    (define * (folding core:* (() 1)))
    (define - (folding core:-))
    (define / (folding core:/))
    (define bitwise-and (folding core:bitwise-and (() -1)))
    (define bitwise-ior (folding core:bitwise-ior (() 0)))
    (define bitwise-xor (folding core:bitwise-xor (() 0)))

    ;; It goes on after a false answer, so that every argument has its type checked.
    (define-syntax chaining
      (syntax-rules ()
        ((_ operator)
         (case-lambda
           ((a b) (operator a b))
           ((first . rest)
            (let loop ((previous first) (rest rest) (answer (operator first)))
              (if (null? rest)
                  answer
                  (loop (car rest) (cdr rest) (and (operator previous (car rest)) answer)))))))))

    (define < (chaining core:<))
    (define <= (chaining core:<=))
    (define = (chaining core:=))
    (define >= (chaining core:>=))
    (define > (chaining core:>))
    (define char<? (chaining core:char<?))
    (define char<=? (chaining core:char<=?))
    (define char=? (chaining core:char=?))
    (define char>=? (chaining core:char>=?))
    (define char>? (chaining core:char>?))

    (define (list . items) items)
    (define (vector . items) (core:list->vector items))
    (define (list->vector items) (core:list->vector items))
    (define (unquote-splicing items rest) (append items rest))

    ;; What a variable holds while nothing has defined it.
    (define no-value '#(no-value))

    (define (defined-value value name)
      (if (eq? value no-value)
          (raise-undefined (%string-append "unbound variable `" (symbol->string name) "`"))
          value))))
