;;; scheme --script as-program.ss SOURCE COPY
;;;
;;; Schist writes the last value of a file that has no import. COPY is SOURCE
;;; with that spelled out, so that Chez prints the same.

(define (read-all port)
  (let ([form (read port)])
    (if (eof-object? form) '() (cons form (read-all port)))))

(define (starts-with? keywords form)
  (and (pair? form) (memq (car form) keywords)))

(define (writing form)
  `(let ([value (let () ,form)])
     (import (only (chezscheme) unless eq? void write newline))
     (unless (eq? value (void)) (write value) (newline))))

(define (write-last forms)
  (cond [(null? forms) '()]
        [(pair? (cdr forms)) (cons (car forms) (write-last (cdr forms)))]
        [(starts-with? '(define define-syntax define-values define-record-type) (car forms)) forms]
        [else (list (writing (car forms)))]))

(let ([forms (call-with-input-file (car (command-line-arguments)) read-all)])
  (with-output-to-file (cadr (command-line-arguments))
    (lambda ()
      (for-each (lambda (form) (write form) (newline))
                (if (and (pair? forms) (starts-with? '(import) (car forms)))
                    forms
                    (write-last forms))))
    'replace))
