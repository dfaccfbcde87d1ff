;; The small SRFIs. Names that R7RS or another library has too are imported twice without conflict.
(import (scheme base) (scheme case-lambda) (scheme write)
        (srfi 2) (srfi 6) (srfi 8) (srfi 9) (srfi 11) (srfi 16) (srfi 23) (srfi 26) (srfi 39)
        (srfi 111) (scheme box) (scheme list) (scheme sort) (scheme bitwise))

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

(show (and-let* ())
      (and-let* ((x 1) x ((odd? x)) (x (+ x 1))))
      (and-let* ((x 1) ((even? x))) (car x))
      (and-let* ((x 1)) (define y 2) (+ x y)))

(show (receive (a . rest) (values 1 2 3) (list a rest)) (receive all (values) all))

(let* ((n 0)
       (next! (lambda () (set! n (+ n 1)) n))
       (late (cut list (next!) <> <...>))
       (early (cute list (next!) <> (next!))))
  (show (late 'a 'b) (late 'c) (early 'd) (early 'e) ((cut <> 1 <>) - 3) ((cute list))))

(define-record-type point (make-point x) point? (x point-x))
(define radix (make-parameter 10))
(show (let-values (((a b) (values 1 2))) (point-x (make-point b)))
      ((case-lambda ((a) 'one) (all 'many)) 1 2)
      (parameterize ((radix 2)) (radix))
      (read-char (open-input-string "x")))

(let ((b (box 1)))
  (set-box! b (+ (unbox b) 1))
  (show b (box? b) (box? (vector 1)) (eqv? b (box 2))))

(show (list-sort < (map (cut bitwise-xor <> 1) (iota 3 1))))

(show-failures (unbox 1) (set-box! '(1) 2) (error "reason" 1))
