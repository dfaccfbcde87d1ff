;;; SRFI 28: basic format strings.

(define-library (srfi 28)
  (import (scheme base)
          (only (schist core) raise-expected)
          (only (schist format) count-escapes plain-style run-basic))
  (export format)
  (begin
    (define (format template . objects)
      (define (refuse start)
        (raise-expected 'format "one of ~a, ~s, ~% and ~~"
                        (substring template start (min (+ start 2) (string-length template)))))
      (unless (string? template) (raise-expected 'format "a string" template))
      (when (> (count-escapes template '(#\a #\s #\% #\~ #\A #\S) refuse) (length objects))
        (raise-expected 'format "no more ~a and ~s escapes than values" template))
      (let ((port (open-output-string)))
        (run-basic plain-style template objects port)
        (get-output-string port)))))
