;;; A program in several libraries: prints the commonest words of its input.
;;;
;;;     schist run examples/word-count/main.scm < examples/word-count/main.in
;;;
;;; `(text words)` is text/words.sld, beside this file.

(import (scheme base) (scheme write) (text words) (prefix (data tally) tally-))

(define words (tally-new))

(for-each-word (lambda (word) (tally-add! words word)) (current-input-port))

(for-each (lambda (entry)
            (display (cdr entry))
            (display " ")
            (display (car entry))
            (newline))
          (tally-commonest words 5))
