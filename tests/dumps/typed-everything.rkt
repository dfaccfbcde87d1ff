(define (repeat [times : Integer] [action : (-> Void)]) : Void
  (while (> times 0) (begin (action) (set! times (- times 1)))))

(let ([total (procedure-arity repeat)])
  (begin
    (repeat 3 (lambda: () : Void (set! total (* total 2))))
    (if (or #f (not #f)) (- total) 0)))
