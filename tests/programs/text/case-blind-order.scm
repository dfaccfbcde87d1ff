;; Strings compare as their folded forms do, wherever they leave ASCII.
(import (scheme base) (scheme char) (scheme write))

(define words '("" "a" "A" "ab" "aB_" "a[" "Z" "as" "aß" "ASS" "assT" "aßa" "é" "É" "aΣ" "aς" "\x212A;" "k"))

(for-each
  (lambda (one)
    (for-each
      (lambda (other)
        (let ((first (string-foldcase one)) (second (string-foldcase other)))
          (unless (and (eq? (string-ci<? one other) (string<? first second))
                       (eq? (string-ci=? one other) (string=? first second)))
            (error "misordered" one other))))
      words))
  words)
(write (list (string-ci=? "aß" "ASS") (string-ci<? "a[" "AB") (string-ci<? "a" "Aé")))
(newline)
