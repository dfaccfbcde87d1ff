;; An error in an operand of a procedural macro is at the operand.
(define-macro (both first second) `(list ,first ,second))
(define-syntax twice (lambda (x) (syntax-case x () [(_ e) #'(begin e e)])))
(twice
  (both 1
        (car 5)))
