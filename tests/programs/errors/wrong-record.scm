(define-record-type point (make-point x) point? (x point-x))
(define-record-type size (make-size width) size? (width size-width))

(display (point-x (make-size 1)))
