(import (scheme base) (scheme write) (rnrs unicode))

(define (show object) (write object) (newline))
(define (codes text) (map (lambda (c) (number->string (char->integer c) 16)) (string->list text)))

(show (map char-general-category (string->list "aǅ5½(€ \x301;\xE000;\x378;")))
(show (map char-numeric? (string->list "5a½Ⅷ")))
(show (map char-title-case? (string->list "Aaǅᾈ5")))
(show (string-map char-titlecase "aǆßაᾀ"))
(show (map string-titlecase '("don't STOP-me 2nd" "ßen ﬁsh ǆep" "ΟΣ ΟΔΟΣ" "")))
(for-each (lambda (normalize) (show (codes (normalize "\x1E9B;\x323;\xAC01;"))))
          (list string-normalize-nfd string-normalize-nfc
                string-normalize-nfkd string-normalize-nfkc))
