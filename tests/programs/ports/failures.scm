;; A port of the wrong kind, a missing file and a full device are all errors.
(import (scheme base) (scheme write) (scheme file))

(define-syntax show-failure
  (syntax-rules ()
    ((_ expression)
     (guard (condition ((error-object? condition)
                        (display (error-object-message condition))
                        (for-each (lambda (irritant) (display " ") (write irritant))
                                  (error-object-irritants condition))
                        (newline)))
       expression
       (display "no failure\n")))))

(define closed (open-output-string))
(close-port closed)
(close-port closed)

(show-failure (write-char #\a closed))
(show-failure (read-char (open-output-string)))
(show-failure (read-u8 (open-input-string "a")))
(show-failure (display 1 (open-output-bytevector)))
(show-failure (close-input-port closed))
(show-failure (get-output-string (current-output-port)))
(show-failure (parameterize ((current-output-port 'nowhere)) 1))
(show-failure (let ((circle (list 1))) (set-cdr! circle circle) (write-simple circle)))

(show-failure (open-input-file "no such file"))
(show-failure (delete-file "no such file"))
(show-failure (call-with-input-file "." read-char))
(show-failure (let ((port (open-output-file "/dev/full"))) (write 'lost port) (close-port port)))
(write (guard (condition (#t (error-object-irritants condition)))
         (call-with-output-file "/dev/full" (lambda (port) (write 'lost port)))))
(newline)

(write (guard (condition (#t (file-error? condition)))
         (open-output-file "no such folder/file")))
(newline)
