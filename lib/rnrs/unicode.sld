;;; R6RS's Unicode library: (scheme char), with categories, title case and normalisation.

(define-library (rnrs unicode)
  (import (schist core) (except (scheme char) char-numeric?))
  (export char-upcase char-downcase char-titlecase char-foldcase
          char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?
          char-alphabetic? char-numeric? char-whitespace? char-upper-case? char-lower-case?
          char-title-case? char-general-category
          string-upcase string-downcase string-titlecase string-foldcase
          string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?
          string-normalize-nfd string-normalize-nfkd string-normalize-nfc string-normalize-nfkc)
  (begin

    ;; R7RS's is true only of decimal digits.
    (define (char-numeric? c)
      (if (and (char? c) (char<=? c #\delete))
          (and (char<=? #\0 c) (char<=? c #\9))
          (%char-numeric? c)))

    (define (char-titlecase c) (%char-titlecase c))
    (define (char-title-case? c) (%char-title-case? c))
    (define (char-general-category c) (%char-general-category c))

    (define (string-titlecase s) (%string-titlecase s))
    (define (string-normalize-nfd s) (%string-normalize-nfd s))
    (define (string-normalize-nfkd s) (%string-normalize-nfkd s))
    (define (string-normalize-nfc s) (%string-normalize-nfc s))
    (define (string-normalize-nfkc s) (%string-normalize-nfkc s))))
