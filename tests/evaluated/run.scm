;; Loads the files that are named, in turn. After `--value`, it evaluates the forms of a script, and
;; gives the value of the last, as the script itself would.
(let loop ((names (cdr (command-line))))
  (cond ((null? names) (if #f #f))
        ((equal? (car names) "--value")
         (let ((port (open-input-file (cadr names))))
           (let next ((form (read port)))
             (let ((following (read port)))
               (cond ((eof-object? following) (eval form))
                     (else (eval form) (next following)))))))
        (else (load (car names)) (loop (cdr names)))))
