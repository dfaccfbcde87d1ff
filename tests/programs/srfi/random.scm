;; SRFI 27. The words from the state 1, 2, 3, 4 are those that define xoshiro128**.
(import (scheme base) (scheme read) (scheme write) (srfi 27))

(define (show . items)
  (write items)
  (newline))

(define-syntax show-failures
  (syntax-rules ()
    ((_ expression ...)
     (begin
       (guard (e (#t (apply show (error-object-message e) (error-object-irritants e))))
         expression
         (show 'no-error))
       ...))))

(define (draws count next)
  (if (= count 0) '() (let ((first (next))) (cons first (draws (- count 1) next)))))

(define source (make-random-source))
(define below (random-source-make-integers source))

(show (random-integer 1000) (below 1000) (random-integer 1) (random-real))
(random-source-state-set! source '(xoshiro128** 1 2 3 4))
(show (draws 6 (lambda () (below (expt 2 32)))))

;; Each third of the range gets its share, where a plain remainder would favour the first.
(define (even-thirds? n)
  (let ((counts (make-vector 3 0)))
    (do ((i 0 (+ i 1)))
        ((= i 300) (< 70 (apply min (vector->list counts))))
      (let ((third (quotient (* 3 (below n)) n)))
        (vector-set! counts third (+ (vector-ref counts third) 1))))))
(show (map even-thirds? (list 3 (* 3 (expt 2 30)) (* 3 (expt 2 58)) (expt 2 60) (expt 10 40))))

(let ((port (open-output-string)))
  (write (random-source-state-ref source) port)
  (let ((first (below (expt 10 30))))
    (random-source-state-set! source (read (open-input-string (get-output-string port))))
    (show (= first (below (expt 10 30))))))

(define (seeded i j)
  (random-source-pseudo-randomize! source i j)
  (below 1000000))
(show (seeded 0 0) (seeded 0 1) (seeded 1 0) (seeded (expt 2 200) 0) (seeded 0 1))

(let ((other (make-random-source)))
  (random-source-state-set! other (random-source-state-ref source))
  (show (draws 8 (random-source-make-reals other 1/4))
        (draws 2 (random-source-make-reals other 2/3))
        (map (lambda (unit) (let ((x ((random-source-make-reals other unit))))
                              (and (inexact? x) (< 0 x 1))))
             '(0.5 1e-30)))
  (random-source-state-set! other (random-source-state-ref source))
  (random-source-randomize! other)
  (random-source-randomize! source)
  (show (equal? (random-source-state-ref other) (random-source-state-ref source))))

(show-failures
  (random-integer 0)
  (random-integer 2.0)
  (below -1)
  (random-source-make-reals source 1)
  (random-source-make-integers 'source)
  (random-source-state-set! source '(xoshiro128** 0 0 0 0))
  (random-source-pseudo-randomize! source 0 -1))
