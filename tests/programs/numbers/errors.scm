;; A numeric operation that has no answer raises an error object, which a program can handle.
(import (scheme base) (scheme write))

(define (show . results)
  (write results)
  (newline))

(define (outcome procedure . arguments)
  (guard (condition ((error-object? condition) 'error))
    (apply procedure arguments)))

(show (outcome / 1 0) (outcome / 1.5 0) (outcome quotient (expt 10 30) 0) (outcome modulo 5 0.0))
(show (outcome + 1 'a) (outcome < 1+i 2) (outcome max "1") (outcome even? 1.5) (outcome gcd 1/2))
(show (outcome exact +inf.0) (outcome numerator +nan.0) (outcome exact-integer-sqrt -1))
(show (outcome expt 0 -1) (outcome expt 3 (expt 10 15)) (outcome number->string 1 1))
(show (outcome / 1 2))
