;; The compiler and `read` agree on the lexical syntax of R6RS and of Chez Scheme.
#!r6rs
(import (scheme base) (scheme read) (scheme write))

(define (read-all text)
  (let ((port (open-input-string text)))
    (let loop ((data '()))
      (let ((datum (read port)))
        (if (eof-object? datum) (reverse data) (loop (cons datum data)))))))

(define (show data text)
  (write data)
  (unless (equal? data (read-all text))
    (display " is not ")
    (write (read-all text)))
  (newline))

(show '(#'a #`(b #,c #,@d) #'#'[e] a#'b) "#!r6rs #'a #`(b #,c #,@d) #'#'[e] a#'b")
(show '(#vu8(1 255) #\vtab #\esc #\nul "\v\f") "#vu8(1 255) #\\vtab #\\esc #\\nul \"\\v\\f\"")
(show '("ab" "a\x85;b" \x41;b\x43; x) "\"a\\ \x2028; b\" \"a\x85;b\" \\x41;b\\x43; x")
(show '(1.5|53 1|24 #e1.5e1|53 1+2|53i 1f2 1|2| a1|2 |)
      "1.5|53 1|24 #e1.5e1|53 1+2|53i 1f2 1|2| a1|2 |")
(show '(#%car #2%car #3%$x #36rZZ #3r-1/2) "#%car #2%car #3%$x #36rZZ #3r-1/2")
(show '(#{a b-1} #{|a }| 1} #{|| |\||} #:k) "#{a b-1} #{|a }| 1} #{|| |\\||} #:k")

(define (#{f 1} #{x 1} #{x 2} x) (list #{x 1} #{x 2} x))
(display (list #{f 1} (#{f 1} '#{a 1} (symbol->string '#{λ 1}) (eq? '#{a 1} '#{a 2}))))
(newline)

(for-each (lambda (text)
            (display (guard (error ((read-error? error) (error-object-message error)))
                       (read-all text)))
            (newline))
          '("#{a}" "#{a b c}" "#{a b" "#% a" "#37r1" "#2r2" "#vu8(256)" "#'" "\\xD800;" "(#!eof)"))
#!eof
This is not read: ) " #|
