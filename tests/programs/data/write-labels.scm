;; write and display label only cycles; write-shared labels all sharing.
(import (scheme base) (scheme write) (scheme read))

(define (print-all text)
  (let ((datum (read (open-input-string text))))
    (for-each (lambda (print) (print datum) (newline))
              (list write display write-shared))))

(for-each print-all
          '("#0=(\"a\" #\\b . #0#)"
            "#0=(#0#)"
            "(1 2 . #0=(3 4 5 . #0#))"
            "#5=#(a #5# #7=(#7# #5#))"
            "(#0=(x) #0# . #0#)"
            "(#0=(x) #1=(#0# . #1#) #0# #1#)"
            "#0='#0#"
            "#0=(#1=#0# #1#)"
            "(#;#0=(a . #0#) #0#)"))
