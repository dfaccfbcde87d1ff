;; Libraries may stand at the top of the program's own file.
(define-library (stack 2)
  (export push! (rename car top) else)
  (import (scheme base))
  (begin
    (define-syntax push!
      (syntax-rules ()
        ((_ item place) (set! place (cons item place)))))))

(define-library (unused)
  (import (scheme write))
  (begin (display "never imported")))

(import (prefix (scheme base) r7:) (scheme write) (stack 2))

(r7:define items (r7:list))
(push! 1 items)
(push! 2 items)
(write (r7:cond (#f 0) (else (r7:list (top items) items))))
(r7:newline)
