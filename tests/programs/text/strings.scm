;; Building, cutting, comparing and mapping strings.
(import (scheme base) (scheme write) (scheme char))

(define (show . items)
  (write items)
  (newline))

(show (string) (string #\λ) (string #\a #\b) (make-string 2 #\z))
(show (string-append) (string-append "a") (string-append "a" "λ") (string-append "a" "" "c")
      (string-append "a" "b" "c" "d") (string-append "a" "b" "c" "d" "e"))
(show (substring "granite" 1 4) (string-copy "granite" 7) (string->list "granite" 4 6)
      (string->vector "slate" 3) (vector->string #(#\m #\i #\c #\a) 1 3))
(show (string<? "ab" "abc" "b") (string<? "b" "a" "c") (string=? "x" "x" "y") (string>=? "λ" "z" "z"))

(let ((s (string-copy "0123456789")))
  (string-copy! s 2 s 0 5)
  (show s)
  (string-copy! s 0 s 3)
  (string-fill! s #\→ 8)
  (show s))

(let ((s (string #\a)))
  (show (eq? s (string-append s)) (eq? s (string-copy s))))

(show (string-map char-upcase "flint")
      (string-map (lambda (a b) (if (char<? a b) a b)) "quartz" "marble!"))
(string-for-each (lambda (a b) (show a b)) "ab" "xy")

(show (string->utf8 "aλ中\x1f600;") (string->utf8 "aλb" 1 2) (utf8->string #u8(97 206 187 98) 1))
(show (symbol->string 'Chert) (eq? 'chert (string->symbol "chert"))
      (eq? (string->symbol "new λ") (string->symbol "new λ"))
      (symbol=? 'a 'a 'b) (boolean=? #f #f #f))
