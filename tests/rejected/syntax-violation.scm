(import (rnrs))
(define-syntax bind
  (lambda (x)
    (syntax-case x ()
      [(_ name value) (identifier? #'name) #'(define name value)]
      [(_ name value) (syntax-violation 'bind "expected a name" x #'name)])))
(bind (a b) 1)
(bind 1 2 3)
