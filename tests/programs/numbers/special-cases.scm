;; Arguments at which a formula has no value, or has a choice of exactness or of notation.
(import (scheme base) (scheme write) (scheme inexact))

(define (show . results)
  (write results)
  (newline))

(define (outcome procedure . arguments)
  (guard (condition ((error-object? condition) 'error))
    (apply procedure arguments)))

(show (expt 2.5 0) (expt +nan.0 0) (expt 1.0+2.0i 0) (expt 0.0 0) (expt 4 1/2) (expt +i -4))
(show (expt 0 1+i) (expt 0.0+0.0i 2.5) (expt 0.0+0.0i 0.0) (expt -2 +nan.0) (expt -inf.0 0.5))
(show (outcome log 0) (outcome log 2 0) (log 2 1) (log 1) (outcome rationalize 1.0+0.0i 1))
(show (exp +inf.0+inf.0i) (sin +inf.0+0.0i))
(show (number->string 0.5 2) (number->string -0.0 8) (number->string 255.0-0.03125i 16)
      (number->string 0.5 3) (string->number "-1.8" 16))
