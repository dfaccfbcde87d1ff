;;; The machine that evaluated code runs on. `runtime/eval/code/layout.rs` says how it is used.
;;;
;;; Code is a procedure of four registers, and of `more`: a vector of further slots, or #f. It passes
;;; them on as ordinary arguments, so they are the processor's registers, and a compiled frame holds
;;; just those that the code after a call is given. Nothing is changed in place, and so a continuation
;;; can be returned to any number of times.
;;;
;;; An operand is code, or else something that is quicker to fetch in line: the name of a register, the
;;; number of a slot, or a pair whose car is the value.

(define-library (schist registers)
  (import (schist core) (only (schist lists) length))
  (export fetch fetch-all spreading with-register at staying-at)
  (begin
    (define-syntax fetch
      (syntax-rules ()
        ((_ operand (first second third fourth more))
         (cond ((procedure? operand) (operand first second third fourth more))
               ((eq? operand 'a) first)
               ((eq? operand 'b) second)
               ((pair? operand) (car operand))
               ((fixnum? operand) (vector-ref more operand))
               ((eq? operand 'c) third)
               (else fourth)))))

    (define (fetch-all operands a b c d more)
      (if (null? operands)
          '()
          (let* ((operand (car operands)) (value (fetch operand (a b c d more))))
            (cons value (fetch-all (cdr operands) a b c d more)))))

    ;; Code that gives `(head ... value ...)` the values of a short list of `operands`, or else binds
    ;; `all` to a list of them and gives `longer`. The bindings are made first.
    (define-syntax spreading
      (syntax-rules ()
        ((_ registers (binding ...) operands (head ...) all longer)
         (let-syntax ((spread (syntax-rules ::: ()
                                ((_ (name select) :::)
                                 (let ((name (select operands)) :::)
                                   (lambda registers
                                     (let* (binding ... (name (fetch name registers)) :::)
                                       (head ... name :::))))))))
           (case (length operands)
             ((0) (spread))
             ((1) (spread (w car)))
             ((2) (spread (w car) (x cadr)))
             ((3) (spread (w car) (x cadr) (y caddr)))
             ((4) (spread (w car) (x cadr) (y caddr) (z cadddr)))
             (else (lambda registers (let* (binding ... (all (fetch-all operands . registers))) longer))))))))

    ;; Code that gives `body`, with `name` bound to the register that `operand` names.
    (define-syntax with-register
      (syntax-rules ()
        ((_ (first second third fourth more) (name operand) body)
         (case operand
           ((a) (lambda (first second third fourth more) (let ((name first)) body)))
           ((b) (lambda (first second third fourth more) (let ((name second)) body)))
           ((c) (lambda (first second third fourth more) (let ((name third)) body)))
           (else (lambda (first second third fourth more) (let ((name fourth)) body)))))))

    ;; A place is noted just before its operation, in case that fails.
    (define-syntax at
      (syntax-rules ()
        ((_ where operation ...) (begin (runtime-set! 'place where) (operation ...)))))

    ;; The same for a call, which is not a tail call. The runtime heeds the place only if it finds a
    ;; frame of the evaluator's.
    (define-syntax staying-at
      (syntax-rules ()
        ((_ where operation ...)
         (let ((result (at where operation ...))) (runtime-set! 'place #f) result))))))
