;; Changing the case of a string may change its length, and depends on context.
(import (scheme base) (scheme write) (scheme char))

(define (show . items)
  (write items)
  (newline))

(for-each (lambda (s) (show (string-upcase s) (string-downcase s) (string-foldcase s)))
          '("" "Schist 2" "Fußweg" "ΟΔΟΣ ΣΤΟ" "ﬁn" "ılık"))

(show (string-ci=? "Fußweg" "FUSSWEG" "fussweg") (string-ci<? "apple" "Banana" "CHERRY")
      (string-ci>? "a" "B") (string-ci<=? "_" "A") (string-ci>=? "é" "É"))
