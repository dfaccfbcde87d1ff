;;; `max` and `min`, and quick ways to use them and the arithmetic operators on a whole list.
;;;
;;; An unknown call of a variadic procedure has to choose a clause. These avoid that where the
;;; program names the procedure. `(schist values)` explains `define-open-coded`.

(define-library (schist combining)
  (import (schist core)
          (only (schist binary) greater lesser)
          (prefix (only (schist binary) + - * max min) binary:))
  (export accumulate max min define-combining quick-sum quick-product quick-max quick-min)
  (begin
    (define (accumulate combine result numbers)
      (if (null? numbers)
          result
          (accumulate combine (combine result (car numbers)) (cdr numbers))))

    (define max
      (case-lambda
        ((x y) (greater x y))
        ((x y z) (greater (greater x y) z))
        ((x . rest) (accumulate greater x (cons x rest)))))

    (define min
      (case-lambda
        ((x y) (lesser x y))
        ((x y z) (lesser (lesser x y) z))
        ((x . rest) (accumulate lesser x (cons x rest)))))

    ;; Defines a procedure that calls its first argument on two values, if it is given `others` too.
    ;; An operator in that place becomes a procedure of two arguments, which can be inlined.
    (define-syntax define-combining
      (syntax-rules ()
        ((_ name (other ...) procedure)
         (define-open-coded name
           procedure
           (syntax-rules (+ - * max min)
             ((_ + other ...) (name binary:+ other ...))
             ((_ - other ...) (name binary:- other ...))
             ((_ * other ...) (name binary:* other ...))
             ((_ max other ...) (name binary:max other ...))
             ((_ min other ...) (name binary:min other ...)))))))

    ;; Each of these gives what `apply` would, if it meets only fixnums and flonums. Otherwise, and
    ;; so for whatever is an error, it gives #f. The count ends the walk of a circular list.
    (define-syntax define-quick
      (syntax-rules ()
        ((_ name combine)
         (define (name items)
           (and (pair? items)
                (let loop ((result (car items)) (rest (cdr items)) (count 0))
                  (and (plain? result)
                       (if (pair? rest)
                           (and (plain? (car rest))
                                (< count 1000000)
                                (loop (combine result (car rest)) (cdr rest) (+ count 1)))
                           (and (null? rest) result)))))))))

    (define (plain? x) (or (fixnum? x) (flonum? x)))

    (define-quick quick-sum +)
    (define-quick quick-product *)
    (define-quick quick-max greater)
    (define-quick quick-min lesser)))
