;; Loads the files that are named, in turn. After `--value`, it evaluates the forms of a script, and
;; gives the value of the last, as the script itself would. After `--body`, it evaluates an import and
;; then all the other forms as one body, so that each sees the definitions after it.
(define (forms-in name)
  (let ((port (open-input-file name)))
    (do ((form (read port) (read port)) (forms '() (cons form forms)))
        ((eof-object? form) (reverse forms)))))

(let loop ((names (cdr (command-line))))
  (cond ((null? names) (if #f #f))
        ((equal? (car names) "--value")
         (do ((forms (forms-in (cadr names)) (cdr forms)))
             ((null? (cdr forms)) (eval (car forms)))
           (eval (car forms))))
        ((equal? (car names) "--body")
         (let ((forms (forms-in (cadr names))))
           (eval (car forms))
           (eval `(let () ,@(cdr forms) (if #f #f)))))
        (else (load (car names)) (loop (cdr names)))))
