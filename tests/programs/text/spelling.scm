;; What write prints for characters, strings and symbols reads back as the same.
(import (scheme base) (scheme write) (scheme read))

(define (round-trip datum)
  (let ((port (open-output-string)))
    (write datum port)
    (display (get-output-string port))
    (unless (equal? datum (read (open-input-string (get-output-string port))))
      (display " does not read back"))
    (newline)))

(for-each round-trip (string->list "a( λ\n\t\r\a\b\x0;\x1;\x1b;\x7f;\xa0;"))
(for-each round-trip '("" "say \"λ\" | \\" "\a\b\t\n\r\x0;\x85;"))
(for-each (lambda (name) (round-trip (string->symbol name)))
          '("Plain" "λ→" "+" "-" "..." "->x" "+.a" "a.b" "i" "inf.0"
            "" "." "a b" "a|b" "a\nb" "(" "#t" "'a" "@a" "1" "1+" "-.5" "+i" "-inf.0" "1/2"))
