;;; Strings: writes a text, splits it, capitalises it, and finds the words nearest to a given one.

(import (scheme base) (scheme char) (scheme read) (scheme write))

(define syllables '#("ka" "lo" "mi" "stra" "en" "tu" "or" "vel" "is" "qua" "ne"))

(define (word number)
  (if (zero? number)
      ""
      (string-append (vector-ref syllables (remainder number 11)) (word (quotient number 11)))))

(define (make-text seed)
  (let ((port (open-output-string)))
    (do ((count 0 (+ count 1))
         (seed seed (modulo (* seed 48271) 2147483647)))
        ((= count 1500) (get-output-string port))
      (write-string (word (+ 1 (modulo seed 9000))) port)
      (when (zero? (remainder count 7))
        (write-string (string-append ", " (number->string count)) port))
      (write-char #\space port))))

(define (split text)
  (let loop ((start 0) (end 0) (words '()))
    (cond ((= end (string-length text)) (reverse words))
          ((char-alphabetic? (string-ref text end)) (loop start (+ end 1) words))
          ((= start end) (loop (+ end 1) (+ end 1) words))
          (else (loop (+ end 1) (+ end 1) (cons (substring text start end) words))))))

(define (capitalise word)
  (let ((letters (string->list word)))
    (list->string (cons (char-upcase (car letters)) (cdr letters)))))

(define (edit-distance from to)
  (let ((row (make-vector (+ (string-length to) 1))))
    (do ((j 0 (+ j 1))) ((> j (string-length to)))
      (vector-set! row j j))
    (string-for-each
     (lambda (letter)
       (let loop ((j 0) (diagonal (vector-ref row 0)) (cost (+ (vector-ref row 0) 1)))
         (vector-set! row j cost)
         (when (< j (string-length to))
           (let ((above (vector-ref row (+ j 1)))
                 (change (if (char=? letter (string-ref to j)) 0 1)))
             (loop (+ j 1) above (min (+ above 1) (+ cost 1) (+ diagonal change)))))))
     from)
    (vector-ref row (string-length to))))

(define near 0)
(define last "")

(do ((seed (read) (- seed 1))) ((zero? seed))
  (for-each (lambda (word)
              (when (< (edit-distance word "Stramivel") 4) (set! near (+ near 1)))
              (when (string<? last word) (set! last word)))
            (map capitalise (split (make-text seed)))))

(write (list near last))
(newline)
