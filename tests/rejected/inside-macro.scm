(define-syntax swap!
  (syntax-rules ()
    ((_ a b) (let ((t a)) (set! a b) (set! b t)))))

(define-syntax pairs
  (syntax-rules ()
    ((_ (key value) ...) (list (cons 'key value) ...))
    ((_ other ...) (syntax-error "expected (key value) in" (other ...)))))

(define left 1)
(swap! left 2)
(swap! left rihgt)
(swap! left)
(pairs (a 1) b)
