;; Integers cross between fixnums and bignums in both directions, whether or not the optimiser knows them.
(import (scheme base) (scheme write))

(define (show . results)
  (write results)
  (newline))

(define greatest 1152921504606846975)
(define least -1152921504606846976)

(show (+ greatest 1) (- least 1) (- least) (abs least) (* greatest greatest) (* least -1))
(show (quotient least -1) (remainder least -1) (modulo least -1) (/ least -1) (floor-quotient least -1))
(show (eq? (- (+ greatest 1) 1) greatest) (eqv? (+ greatest 1) (- least)) (gcd least least))

(define edges (list greatest least (+ greatest 1) (- least 1) (expt 2 64) -1 3))

(for-each (lambda (a)
            (for-each (lambda (b)
                        (show (+ a b) (- a b) (* a b) (quotient a b) (remainder a b) (modulo a b)
                              (floor-quotient a b) (< a b) (= a b)))
                      edges))
          edges)
