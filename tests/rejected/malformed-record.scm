(define-record-type point (make-point x z) point? (x point-x) (y point-y))
(define-record-type pair (kons a) kons? (a kar) (a kdr))
