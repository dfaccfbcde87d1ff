;;; Chez Scheme's generated symbols.
;;;
;;; A gensym is an interned symbol whose name has a pretty part, which `symbol->string` and
;;; `display` show, and a unique part. Counters make both, so every run makes the same ones.

(define-library (schist gensyms)
  (import (scheme base) (scheme case-lambda) (only (schist control) parameter-with)
          (only (schist core) %gensym %gensym-unique %print-gensym raise-expected))
  (export gensym gensym? gensym->unique-string print-gensym gensym-origin gensym-mark)
  (begin

    ;; Each of these holds one changing value, in its car.
    (define count (list 0))
    (define origin (list "run"))
    (define printing (list #t))

    ;; Sets how unique parts start, so that two processes can keep their gensyms apart.
    (define (gensym-origin prefix)
      (set-car! origin (string-copy prefix)))

    ;; What other kinds of generated symbol add to their names, for the same purpose.
    (define (gensym-mark)
      (if (equal? (car origin) "run") "" (car origin)))

    (define (next-number)
      (let ((number (car count)))
        (set-car! count (+ number 1))
        (number->string number)))

    (define (numbered pretty number)
      (%gensym pretty (string-append (car origin) "-" number)))

    (define gensym
      (case-lambda
        (() (let ((number (next-number))) (numbered (string-append "g" number) number)))
        ((pretty) (numbered (if (symbol? pretty) (symbol->string pretty) pretty) (next-number)))
        ((pretty unique) (%gensym pretty unique))))

    (define (gensym? object)
      (and (symbol? object) (%gensym-unique object) #t))

    (define (gensym->unique-string symbol)
      (or (%gensym-unique symbol) (raise-expected 'gensym->unique-string "a gensym" symbol)))

    (define print-gensym
      (parameter-with (setting)
        (car printing)
        setting
        (begin (set-car! printing setting) (%print-gensym setting))))))
