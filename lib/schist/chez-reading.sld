;;; Chez Scheme's `read`, which has its own rules for names, and its `load`, which searches.

(define-library (schist chez-reading)
  (import (scheme base)
          (scheme case-lambda)
          (only (schist core) %chez-read)
          (only (scheme file) file-exists? open-input-file)
          (only (schist chez-paths) path-absolute? path-first)
          (only (schist folders) source-directories)
          (prefix (scheme load) plain:)
          (only (srfi 1) find))
  (export read get-datum load)
  (begin
    (define read
      (case-lambda
        (() (%chez-read))
        ((port) (%chez-read port))))

    (define (get-datum port) (%chez-read port))

    (define (found name)
      (or (and (string? name)
               (not (path-absolute? name))
               (not (member (path-first name) '("." "..")))
               (not (equal? (source-directories) '(".")))
               (find file-exists?
                     (map (lambda (folder) (string-append folder "/" name)) (source-directories))))
          name))

    ;; The second argument is a procedure to give each form to, or else an environment.
    (define load
      (case-lambda
        ((name) (plain:load (found name)))
        ((name evaluate)
         (if (procedure? evaluate)
             (call-with-port (open-input-file (found name))
               (lambda (port)
                 (do ((form (read port) (read port))) ((eof-object? form)) (evaluate form))))
             (plain:load (found name) evaluate)))))))
