;;; Closures. Each counter keeps its own `count` after `make-counter` has returned.
;;;
;;; To watch the compiler arrange that:
;;;
;;;     schist --emit=convert-assignments examples/counter.scm    `count` moves into a box
;;;     schist --emit=uncover-free examples/counter.scm           the lambda lists what it needs
;;;     schist --emit=convert-closures examples/counter.scm       and reads it from its closure

(define (make-counter step)
  (let ([count 0])
    (lambda ()
      (set! count (+ count step))
      count)))

(define ones (make-counter 1))
(define tens (make-counter 10))

;; A file with no `import` prints the value of its last expression.
(list (ones) (ones) (tens) (ones) (tens))
