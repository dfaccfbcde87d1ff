;; A million arguments, and data nested 300,000 deep.
;; Too large for collector stress
(import (scheme base) (scheme case-lambda) (scheme read) (scheme write))

(define (show . items)
  (write items)
  (newline))

(define ones (make-list 1000000 1))
(show (apply + ones) (apply max 2 ones) (apply = ones) (length (apply list ones)) (vector-length (apply vector ones)))
(show (apply (lambda (a b . rest) (length rest)) ones) (apply (case-lambda ((a) 'one) (all (length all))) ones))
(show (length (apply append (map list ones))) (string-length (apply string-append (map number->string ones))))
(show (call-with-values (lambda () (apply values ones)) +) (apply map + (map list ones)))

(define (nest wrap leaf)
  (do ((depth 0 (+ depth 1)) (datum leaf (wrap datum))) ((= depth 300000) datum)))

(define (text print datum)
  (let ((port (open-output-string)))
    (print datum port)
    (get-output-string port)))

(for-each (lambda (wrap)
            (let* ((datum (nest wrap 'a)) (written (text write datum)))
              (show (equal? datum (nest wrap 'a))
                    (equal? datum (nest wrap 'b))
                    (string-length written)
                    (string=? written (text display datum))
                    (equal? datum (read (open-input-string written))))))
          (list list vector (lambda (datum) (cons datum 1))))
