;;; Splits text into words: runs of letters, in lower case.

(define-library (text words)
  (import (scheme base) (scheme char))
  (export for-each-word)
  (begin
    (define (for-each-word visit port)
      (let loop ((letters '()))
        (let ((next (read-char port)))
          (cond ((and (char? next) (char-alphabetic? next))
                 (loop (cons (char-downcase next) letters)))
                (else
                 (when (pair? letters) (visit (list->string (reverse letters))))
                 (unless (eof-object? next) (loop '())))))))))
