;;; The numeric procedures that are small, variadic, or return several values.
;;;
;;; Each settles its common case with operations that compile to a few instructions, and leaves the
;;; rest of the tower to the runtime. Once it is inlined, a known type removes the test as well.

(define-library (schist numbers)
  (import (schist core) (schist control) (only (schist combining) accumulate max min))
  (export number? complex? real? rational? integer? exact-integer? exact? inexact?
          zero? positive? negative? odd? even?
          abs square add1 sub1 max min gcd lcm
          floor/ floor-quotient floor-remainder
          truncate/ truncate-quotient truncate-remainder
          exact-integer-sqrt rationalize exact->inexact inexact->exact)
  (begin

    ;;; Types

    (define (number? object)
      (or (fixnum? object) (flonum? object) (generic-number? object)))

    (define (complex? object)
      (number? object))

    (define (real? object)
      (or (fixnum? object) (flonum? object) (generic-real? object)))

    (define (rational? object)
      (or (fixnum? object) (generic-rational? object)))

    (define (integer? object)
      (or (fixnum? object) (generic-integer? object)))

    (define (exact-integer? object)
      (or (fixnum? object) (generic-exact-integer? object)))

    (define (exact? z)
      (cond ((fixnum? z) #t)
            ((flonum? z) #f)
            (else (generic-exact? z))))

    (define (inexact? z)
      (not (exact? z)))

    (define (exact->inexact z) (inexact z))
    (define (inexact->exact z) (exact z))

    ;;; Signs and parity. The slow paths of the inline operators preserve registers, which a call of
    ;;; a service does not, so these cost a loop nothing beyond their test.

    (define (zero? z) (= z 0))
    (define (positive? x) (< 0 x))
    (define (negative? x) (< x 0))

    (define (even? n)
      (if (fixnum? n)
          (eq? (bitwise-and n 1) 0)
          (= (remainder n 2) 0)))

    (define (odd? n)
      (not (even? n)))

    ;; Subtracting from 0.0, unlike negating, makes both zeros positive.
    (define (abs x)
      (if (flonum? x)
          (if (<= x 0.0) (- 0.0 x) x)
          (if (< x 0) (- x) x)))

    (define (square z) (* z z))
    (define (add1 z) (+ z 1))
    (define (sub1 z) (- z 1))

    ;;; Variadic procedures

    (define gcd
      (case-lambda
        ((m n) (generic-gcd m n))
        (integers (accumulate gcd 0 integers))))

    (define lcm
      (case-lambda
        ((m n) (generic-lcm m n))
        (integers (accumulate lcm 1 integers))))

    ;;; Integer division

    (define (floor-quotient n d)
      (if (and (fixnum? n) (fixnum? d))
          (quotient (- n (modulo n d)) d)
          (generic-floor-quotient n d)))

    (define (floor-remainder n d) (modulo n d))
    (define (truncate-quotient n d) (quotient n d))
    (define (truncate-remainder n d) (remainder n d))

    (define (floor/ n d)
      (values (floor-quotient n d) (modulo n d)))

    (define (truncate/ n d)
      (values (quotient n d) (remainder n d)))

    ;;; Approximation

    (define (exact-integer-sqrt k)
      (let ((root (generic-exact-integer-sqrt k)))
        (values root (- k (* root root)))))

    ;; The simplest rational from low to high, where 0 < low <= high. It has the continued fraction
    ;; that the two bounds share, and then the least term that lies between theirs.
    (define (simplest-between low high)
      (let ((whole (floor low)))
        (if (<= (ceiling low) high)
            (ceiling low)
            (+ whole (/ 1 (simplest-between (/ 1 (- high whole)) (/ 1 (- low whole))))))))

    (define (simplest-near x tolerance)
      (let ((low (- x tolerance))
            (high (+ x tolerance)))
        (cond ((positive? low) (simplest-between low high))
              ((negative? high) (- (simplest-between (- high) (- low))))
              (else 0))))

    (define (rationalize x y)
      (let ((tolerance (abs y)))
        (cond ((not (real? x))
               (raise-assertion "rationalize: expected a real number, but got" (list x)))
              ((and (exact? x) (exact? y)) (simplest-near x tolerance))
              ((and (finite? x) (finite? y)) (inexact (simplest-near (exact x) (exact tolerance))))
              ((or (nan? x) (nan? y)) +nan.0)
              ((finite? x) 0.0)
              ((finite? y) x)
              (else +nan.0))))))
