;; NaNs differ in their bits, with the way they were made. No equivalence tells them apart.
(define zero (string->number "0.0"))
(define nans (list +nan.0 (- +nan.0) (/ zero zero) (- (/ zero zero))))
(define (alike? nan)
  (list (eqv? nan +nan.0) (equal? (list nan) '(+nan.0)) (length (memv nan nans))
        (case nan [(+nan.0) #t] [else #f]) (eqv? nan zero) (equal? nan +inf.0)))
(map alike? nans)
