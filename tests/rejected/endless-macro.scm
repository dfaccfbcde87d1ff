(define-syntax forever
  (syntax-rules ()
    ((_ x) (list (forever x)))))

(forever 1)
