;;; Symbolic trees: differentiates a product again and again, and simplifies each result.

(import (scheme base) (scheme read) (scheme write))

;; A term is a number, the symbol x, a sum or a product.
(define-record-type <sum> (sum a b) sum? (a augend) (b addend))
(define-record-type <product> (product a b) product? (a multiplier) (b multiplicand))

(define (derive term)
  (cond ((number? term) 0)
        ((symbol? term) 1)
        ((sum? term) (sum (derive (augend term)) (derive (addend term))))
        (else (let ((a (multiplier term)) (b (multiplicand term)))
                (sum (product (derive a) b) (product a (derive b)))))))

(define (add a b)
  (cond ((and (number? a) (number? b)) (+ a b))
        ((eqv? a 0) b)
        ((eqv? b 0) a)
        ((sum? a) (add (augend a) (add (addend a) b)))
        (else (sum a b))))

(define (multiply a b)
  (cond ((and (number? a) (number? b)) (* a b))
        ((or (eqv? a 0) (eqv? b 0)) 0)
        ((eqv? a 1) b)
        ((eqv? b 1) a)
        ((product? a) (multiply (multiplier a) (multiply (multiplicand a) b)))
        (else (product a b))))

(define (simplify term)
  (cond ((sum? term) (add (simplify (augend term)) (simplify (addend term))))
        ((product? term) (multiply (simplify (multiplier term)) (simplify (multiplicand term))))
        (else term)))

(define (evaluate x term)
  (cond ((number? term) term)
        ((symbol? term) x)
        ((sum? term)
         (remainder (+ (evaluate x (augend term)) (evaluate x (addend term))) 1000003))
        (else
         (remainder (* (evaluate x (multiplier term)) (evaluate x (multiplicand term))) 1000003))))

(define (factors count shift)
  (if (= count 0) 1 (product (sum 'x (+ count shift)) (factors (- count 1) shift))))

(define (derivative order term)
  (if (= order 0) term (derivative (- order 1) (simplify (derive term)))))

(let* ((rounds (read)) (count (read)) (order (read)))
  (do ((round 1 (+ round 1))
       (total 0 (+ total (evaluate round (derivative order (factors count round))))))
      ((> round rounds) (write total) (newline))))
