;; Services that allocate many times must not hold on to an argument's old address.
(import (scheme base) (scheme char) (scheme read) (scheme write))

(define (round-trip n)
  (let* ((big (expt 7 (+ n 40)))
         (text (string-append (number->string big) "-λ-" (make-string n #\x)))
         (datum (list big (/ big 10) text (string->symbol text) (string->vector text) (string->utf8 text) 1e100))
         (port (open-output-string)))
    (write datum port)
    (and (equal? datum (read (open-input-string (get-output-string port))))
         (equal? datum (vector->list (vector-append (vector-copy (list->vector datum)) (vector))))
         (equal? datum (apply list datum))
         (equal? datum (guard (e (#t (error-object-irritants e))) (apply error text datum)))
         (equal? text (list->string (string->list (utf8->string (string->utf8 text)))))
         (equal? text (string-downcase (string-upcase text)))
         (= big (call-with-values (lambda () (exact-integer-sqrt big)) (lambda (root rest) (+ (square root) rest)))))))

(write (let loop ((n 0)) (if (and (< n 300) (round-trip n)) (loop (+ n 1)) n)))
(newline)
