(define-record-type item (new-item number name) item? (number item-number) (name item-name))

(define (make-item name) (new-item (next!) name))

(define-syntax restock
  (syntax-rules ()
    ((_ (variable name) body) (let ((variable (new-item 0 name))) body))))
