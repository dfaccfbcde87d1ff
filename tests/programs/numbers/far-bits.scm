;; A bit or a field may be any distance along an integer, whose sign repeats for ever.
(import (scheme base) (scheme write) (srfi 151))

(define (show . results)
  (write results)
  (newline))

(define (outcome procedure . arguments)
  (guard (condition ((error-object? condition) 'error))
    (apply procedure arguments)))

(for-each
 (lambda (far)
   (show (bit-set? far -1) (bit-set? far 5) (copy-bit far 5 #f) (bit-swap far 0 -1))
   (show (bit-field 13 1 far) (bit-field -1 far (+ far 4)) (arithmetic-shift -5 (- far)))
   (show (bit-field-any? 8 1 far) (bit-field-any? 8 4 far) (bit-field-every? -8 3 far))
   (show (bit-field-clear 15 2 far) (bit-field-set -16 2 far) (bit-field-replace 15 2 1 far)
         (bit-field-replace-same -1 -16 2 far))
   (show (bit-field-rotate 5 2 0 far) (bit-field-rotate -6 1 0 far) (bit-field-reverse -8 3 far))
   (show (outcome bit-set? (- far) 1) (outcome bit-field -1 0 far) (outcome bit-field 1 far 0)))
 (list (expt 2 40) (expt 2 70)))
