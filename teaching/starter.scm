;; PASS: SUMMARY
;;
;; As it stands, this reads a program, walks it, and prints it unchanged.
;;
;; In a pattern of `match`, ,x binds x, and ,x ... binds it to a list. ,[f -> y] binds y to what
;; f gives for that part, and ,[y] to what this `match` does. A guard follows the pattern.

(import (scheme base) (scheme cxr) (scheme read) (scheme write) (srfi 1) (schist match))

;;; The pass. A Program is the list of the forms in the input.

(define (Program form) form)

;;; Names

;; Where the last `separator` is in the name of x, if a number follows it.
(define (number-start x separator)
  (and (symbol? x)
       (let ([name (symbol->string x)])
         (let search ([at (- (string-length name) 1)])
           (cond [(< at 0) #f]
                 [(char<=? #\0 (string-ref name at) #\9) (search (- at 1))]
                 [else (and (char=? (string-ref name at) separator)
                            (< (+ at 1) (string-length name))
                            at)])))))

(define (uvar? x) (and (number-start x #\.) #t))
(define (label? x) (and (number-start x #\$) #t))

(define greatest-number 0)

(define (note-numbers! x)
  (cond [(pair? x) (note-numbers! (car x)) (note-numbers! (cdr x))]
        [(or (number-start x #\.) (number-start x #\$))
         => (lambda (at)
              (let ([number (string->number (string-copy (symbol->string x) (+ at 1)))])
                (set! greatest-number (max greatest-number number))))]))

;; A variable that is not yet in the program: (unique-name 'tmp) might give tmp.17.
(define (unique-name stem)
  (set! greatest-number (+ greatest-number 1))
  (string->symbol (string-append (symbol->string stem) "." (number->string greatest-number))))

;; The label that goes with a variable: (unique-label 'f.2) gives f$2.
(define (unique-label uvar)
  (let ([name (string-copy (symbol->string uvar))])
    (string-set! name (number-start uvar #\.) #\$)
    (string->symbol name)))

;;; Reading and printing

(define (read-forms)
  (let ([form (read)])
    (if (eof-object? form) '() (cons form (read-forms)))))

(let ([forms (read-forms)])
  (note-numbers! forms)
  (for-each (lambda (form) (write form) (newline)) (Program forms)))
