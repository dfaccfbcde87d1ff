(library (shapes base)
  (export shape shape? shape-name define-test uses-so-far)
  (import (rnrs (6)) (for (tools naming) expand))
  (define-record-type shape (fields name))
  (define-syntax define-test
    (lambda (x)
      (syntax-case x ()
        [(k name) #`(define (#,(identifier-append #'k #'is- #'name) s) (eq? (shape-name s) 'name))])))
  (define-syntax uses-so-far (lambda (x) (uses))))
