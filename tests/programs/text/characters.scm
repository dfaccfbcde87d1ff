;; Character classes and cases, on both sides of the end of ASCII.
(import (scheme base) (scheme write) (scheme char))

(define (show . items)
  (write items)
  (newline))

(define (classes c)
  (map (lambda (class?) (if (class? c) 1 0))
       (list char-alphabetic? char-numeric? char-whitespace? char-upper-case? char-lower-case?)))

(string-for-each
  (lambda (c)
    (show (char->integer c) (classes c) (digit-value c)
          (map char->integer (list (char-upcase c) (char-downcase c) (char-foldcase c)))))
  "\t\r /09:@AZ[`az{\x7f;\xa0;½ßÉéΣςж\x663;७ᾳ中\x1d7d9;")

(show (char-ci=? #\ä #\Ä #\ä) (char-ci<? #\a #\B #\c) (char-ci<? #\a #\B #\b) (char-ci>=? #\Z #\z #\a))
