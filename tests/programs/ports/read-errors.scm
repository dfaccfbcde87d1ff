;; Each fault in the syntax is a read error.
(import (scheme base) (scheme write) (scheme read))

(define (try text)
  (write text)
  (display " => ")
  (guard (condition ((read-error? condition)
                     (display (error-object-message condition))
                     (for-each (lambda (irritant) (display " ") (write irritant))
                               (error-object-irritants condition))))
    (write (read (open-input-string text))))
  (newline))

(for-each try
          '("(a" ")" "(a]" "'" "(')" "#;" "." "(. a)" "(a .)" "(a . b c)" "(a . b . c)" "#(a . b)"
            "\"abc" "\"abc\\" "|abc" "\"\\q\"" "\"\\xd800;\"" "#| a" "#" "#tru" "#!other" "#\\" "#\\nope"
            "#u8(256)" "#u8 (1)" "#0#" "#0=#0#" "(#0=a #0=b)" "#1a" "#99999999999999999999=a"))
