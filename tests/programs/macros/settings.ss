;; What transformers see of the built-in parameters and of libraries, and Chez Scheme's names.
(import (tools counter) (tools counted))
(define (show . all) (for-each (lambda (one) (write one) (newline)) all))

(define-syntax longest (lambda (form) (print-length)))
(define-syntax printed (lambda (form) (format "~s" '(1 2 3 4))))
(define-syntax line (lambda (form) (pretty-line-length)))
(show (longest) (printed) (line))
(print-length 2)
(define (narrow!) (pretty-line-length 40))
(narrow!)
(show (longest) (printed) (line))
(print-length #f)

(define-syntax count (lambda (form) (current-count)))
(show (counted))
(show (count))

;; A transformer may keep a variable of the program's for itself.
(define uses 0)
(define-syntax use (lambda (form) (set! uses (+ uses 1)) uses))
(show (use))
(set! uses (+ uses 10))
(show (use))

(define (data text) (read (open-input-string text)))
(show '(a'b a|b c|d |a|b a\ b |\n| \x41;|;| 1.5|53 ||) (data "(x'y x|'|y)"))

(unless (file-exists? "parts") (mkdir "parts"))
(with-output-to-file "parts/part.ss" (lambda () (write '(define part 'loaded))) 'replace)
(parameterize ([source-directories '("none" "parts")])
  (load "part.ss")
  (load "part.ss" (lambda (form) (show 'given))))
(show (eval 'part))
