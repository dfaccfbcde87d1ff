(define zeros (vector 0.0))
(list (- (vector-ref zeros 0)) (eqv? +nan.0 (/ (vector-ref zeros 0) 0.0)))
