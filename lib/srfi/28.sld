;;; SRFI 28: basic format strings.

(define-library (srfi 28)
  (import (scheme base) (only (schist core) raise-expected) (only (schist format) basic-format))
  (export format)
  (begin
    (define (format template . objects)
      (unless (string? template) (raise-expected 'format "a string" template))
      (basic-format template objects))))
