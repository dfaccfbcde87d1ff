;;; Chez Scheme's lists of folders to search. `common/expander/libraries/directories.rs` reads them.

(define-library (schist folders)
  (import (scheme base) (only (schist core) raise-expected)
          (only (scheme process-context) get-environment-variable)
          (only (schist everyday-strings) string-split))
  (export source-directories library-directories)
  (begin
    (define source-directories
      (make-parameter
        '(".")
        (lambda (folders)
          (unless (and (list? folders) (not (memq #f (map string? folders))))
            (raise-expected 'source-directories "a list of strings" folders))
          folders)))

    ;; Each folder of sources is paired with one for object files. In a string, "a::b" is a pair.
    (define (folder-pairs folders)
      (define (paired folder)
        (cond ((string? folder) (cons folder folder))
              ((pair? folder) folder)
              (else (raise-expected 'library-directories "a string or a pair" folder))))
      (define (joined parts)
        (cond ((null? parts) '())
              ((string=? (car parts) "") (joined (cdr parts)))
              ((and (>= (length parts) 3) (string=? (cadr parts) ""))
               (cons (cons (car parts) (list-ref parts 2)) (joined (list-tail parts 3))))
              (else (cons (car parts) (joined (cdr parts))))))
      (map paired (if (string? folders) (joined (string-split folders #\:)) folders)))

    (define library-directories
      (make-parameter (or (get-environment-variable "CHEZSCHEMELIBDIRS") ".") folder-pairs))))
