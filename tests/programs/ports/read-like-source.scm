;; `read` cuts text up as the compiler does, and leaves what follows the datum on the port.
(import (scheme base) (scheme read) (scheme write))

(define (try text)
  (let ((port (open-input-string text)))
    (write (guard (error ((read-error? error) (error-object-message error)))
             (let ((datum (read port))) (list datum (read-line port)))))
    (newline)))

(for-each try
          '("(a,b)c" "(a`b,@c)" "a,b" "#\\a'b" "#\\(a" "a\xA0;b" "#3(a b)c" "#2()" "#1(a b)"
            "#4000000000()"))
