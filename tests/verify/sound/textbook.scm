;; What the programs of textbooks need beyond pairs and fixnums. The executable must agree.
(import (scheme base) (scheme char) (scheme complex) (scheme inexact) (scheme read) (scheme write))

(define (show . items) (write items) (newline))
(define-record-type <point> (point x y) point? (x point-x) (y point-y))

(show (+ 1/3 1/6) (/ 6 4) (exact .125) (expt 2/3 -2) (expt 7 40) (numerator 6/4) (round 7/2) (* +i +i))
(show (sqrt 1/4) (sqrt -4) (sqrt 2) (exp 0) (exp 1) (log 8 2) (sin 1) (atan 1 1) (magnitude 3+4i))
(show (number->string 255 16) (string->number "1/2") (char-upcase #\λ) (point 1 '(2)))

(define text (string-copy "hello, world" 0 5))
(string-fill! text #\L 2 4)
(show text (string-upcase text) (string->list text 3) (string-append text "" "!" "?" ".")
      (string<? "ab" "b") (list->string '(#\a)) (vector-append #(1) (string->vector "b"))
      (utf8->string (bytevector-copy (string->utf8 "aλ") 1)))

(define port (open-output-string))
(parameterize ((current-output-port port)) (write 'a) (write-string " (b \"c\") rest"))
(define source (open-input-string (get-output-string port)))
(let* ((first (read source)) (second (read source)) (blank (read-char source)))
  (show first second blank (peek-char source)))

(let loop ((datum (read)))
  (show datum)
  (if (eq? datum 'line) (show (read-line)) (loop (read))))
(show (eof-object? (read)))
(show (guard (condition (#t 'refused)) (substring text 4 2)))
