;;; What `format` does differently in `(chezscheme)` and elsewhere, and what all its parts share.

(define-library (schist format styles)
  (import (scheme base))
  (export make-style style-displayer style-writer style-plain-writer style-radix-displayer
          style-char-namer chez? display-in-radix printed fail check-argument-count)
  (begin
    ;; The first three print an object to a port, for `~a`, `~s` and `~:s`. The next two may be #f.
    (define-record-type style
      (make-style displayer writer plain-writer radix-displayer char-namer chez?)
      #f
      (displayer style-displayer)
      (writer style-writer)
      (plain-writer style-plain-writer)
      ;; Takes an object that is no integer, a radix and a port.
      (radix-displayer style-radix-displayer)
      ;; Gives the symbol that names a character, or #f.
      (char-namer style-char-namer)
      ;; Whether to follow Chez Scheme where Guile and Common Lisp do not.
      (chez? chez?))

    (define (display-in-radix style object radix port)
      (cond ((and (style-radix-displayer style) (not (exact-integer? object)))
             ((style-radix-displayer style) object radix port))
            ((number? object) (write-string (number->string object radix) port))
            (else ((style-displayer style) object port))))

    (define (printed print object)
      (let ((port (open-output-string)))
        (print object port)
        (get-output-string port)))

    (define (fail control . words) (error (apply string-append "format: " words) control))

    (define (check-argument-count control count arguments)
      (let ((given (length arguments)))
        (unless (eq? given count)
          (fail control (if (< given count) "too few" "too many") " arguments for"))))))
