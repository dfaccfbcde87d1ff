;; Each name has one symbol, however it is made and however many there are.
(import (scheme base) (scheme read) (scheme write))

(define (name i)
  (string-append (vector-ref '#("s" "λ" "é𝄞" "") (modulo i 4)) "-" (number->string i)))
(define symbols (do ((i 2999 (- i 1)) (all '() (cons (string->symbol (name i)) all))) ((< i 0) all)))

(do ((rest symbols (cdr rest)) (i 0 (+ i 1)))
    ((null? rest) (write i))
  (unless (and (eq? (car rest) (string->symbol (name i)))
               (eq? (car rest) (read (open-input-string (string-append "|" (name i) "|"))))
               (string=? (symbol->string (car rest)) (name i)))
    (error "a name has two symbols" (name i))))

(define long (make-string 5000 #\λ))
(write (list (eq? (car symbols) 's-0)
             (eq? (cadr symbols) 'λ-1)
             (eq? (string->symbol "") '||)
             (eq? (string->symbol long) (string->symbol (string-copy long)))
             (string=? (symbol->string (string->symbol long)) long)
             ;; The second has a character for each byte of the first.
             (eq? (string->symbol "é") (string->symbol "\xC3;\xA9;"))))
(newline)
