;;; Floats in records: a ring of moons around a planet, under their mutual gravity.

(import (scheme base) (scheme inexact) (scheme read) (scheme write))

(define-record-type point
  (make-point x y z)
  point?
  (x point-x)
  (y point-y)
  (z point-z))

(define (add a b)
  (make-point (+ (point-x a) (point-x b)) (+ (point-y a) (point-y b)) (+ (point-z a) (point-z b))))

(define (scale factor a)
  (make-point (* factor (point-x a)) (* factor (point-y a)) (* factor (point-z a))))

(define (subtract a b) (add a (scale -1.0 b)))

(define (norm a) (sqrt (+ (square (point-x a)) (square (point-y a)) (square (point-z a)))))

(define-record-type body
  (make-body mass position velocity)
  body?
  (mass body-mass)
  (position body-position set-body-position!)
  (velocity body-velocity set-body-velocity!))

(define origin (make-point 0.0 0.0 0.0))

(define (moon number)
  (let* ((radius (+ 1.0 (* 0.5 number)))
         (speed (/ 1.0 (sqrt radius))))
    (make-body 1e-6
               (make-point (* radius (cos number)) (* radius (sin number)) (* 0.01 number))
               (make-point (- (* speed (sin number))) (* speed (cos number)) 0.0))))

(define bodies (cons (make-body 1.0 origin origin) (map moon '(1 2 3 4 5 6 7 8 9 10 11))))

(define (acceleration body)
  (let loop ((others bodies) (sum origin))
    (cond ((null? others) sum)
          ((eq? (car others) body) (loop (cdr others) sum))
          (else
           (let* ((offset (subtract (body-position (car others)) (body-position body)))
                  (distance (norm offset))
                  (pull (/ (body-mass (car others)) (* distance distance distance))))
             (loop (cdr others) (add sum (scale pull offset))))))))

(define (advance! time)
  (for-each (lambda (body)
              (set-body-velocity! body (add (body-velocity body) (scale time (acceleration body)))))
            bodies)
  (for-each (lambda (body)
              (set-body-position! body (add (body-position body) (scale time (body-velocity body)))))
            bodies))

(do ((steps (read) (- steps 1))) ((zero? steps))
  (advance! 0.001))

(write (map (lambda (body) (exact (round (* 1000 (norm (body-position body)))))) bodies))
(newline)
