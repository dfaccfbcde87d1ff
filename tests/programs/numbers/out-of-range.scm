;; An exact number that no flonum can hold still gives every result that one can.
(import (scheme base) (scheme write) (scheme inexact) (scheme complex))

(define (show . results)
  (write results)
  (newline))

(define huge (expt 10 400))
(define tiny (/ huge))

;; The last digits of a transcendental function depend on the C library.
(define (near? z expected)
  (define (close? x y)
    (<= (abs (- x y)) (* 1e-12 (abs y))))
  (and (close? (real-part z) (real-part expected))
       (close? (imag-part z) (imag-part expected))))

(show (* huge 1e-300) (* -1e300 tiny) (/ huge 1e300) (/ 1e300 huge) (- (expt 2 1024) 1e308))
(show (- +inf.0 huge) (+ huge 0.0) (* huge -0.0) (* tiny +inf.0) (/ huge +inf.0) (/ tiny -0.0))
(show (< 1e308 huge +inf.0) (< 0.0 tiny 5e-324) (= huge +inf.0) (max huge 1.0) (min tiny 1.0))
(show (modulo huge 7.0) (quotient -3.0 huge) (remainder 9007199254740993 2.0))

(show (* (make-rectangular huge huge) 1e-300) (* huge 1e-300-0.0i) (- huge +inf.0+1.0i))
(show (/ 1e300 (make-rectangular 0 huge)) (/ huge 1e300+0.0i) (make-polar huge 0.0))

(show (near? (log (make-rectangular huge 1)) 921.0340371976182)
      (near? (log (make-rectangular tiny tiny)) -920.6874636073383+0.7853981633974483i)
      (near? (log huge 10) 400)
      (near? (sqrt (+ huge 1)) 1e200)
      (near? (sqrt (make-rectangular huge huge)) 1.09868411346781e200+4.550898605622274e199i)
      (near? (sqrt (make-rectangular (- huge) -1)) 5e-201-1e200i)
      (near? (magnitude (make-rectangular (expt 10 200) (expt 10 200))) 1.414213562373095e200))
(show (near? (atan 1e300 huge) 1e-100)
      (near? (atan tiny 0.0) 1.5707963267948966)
      (near? (angle (make-rectangular tiny tiny)) 0.7853981633974483)
      (near? (asin huge) 1.5707963267948966-921.7271843781782i)
      (near? (acos (- huge)) 3.141592653589793-921.7271843781782i))

(show (expt 0.0 tiny) (expt +inf.0 tiny) (expt 0.0 (- tiny)) (expt -1 tiny) (expt -1.0 (+ huge 1)))
(show (near? (expt huge 0.25) 1e100)
      (near? (expt (make-rectangular 0 huge) 0.5) 7.071067811865476e199+7.071067811865476e199i)
      (near? (expt -1 1/3) 0.5+0.8660254037844386i)
      (near? (expt -1 (+ (expt 2 60) 1/3)) 0.5+0.8660254037844386i)
      (near? (expt -1 (- huge 2/3)) -0.5-0.8660254037844386i))
