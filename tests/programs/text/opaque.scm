;; The library's own records keep their fields to themselves, and its helpers their names.
(import (scheme base) (scheme lazy) (scheme write) (srfi 69))

(define-record-type holder (hold item) holder? (item held))

(write (list (make-hash-table) (hold (delay 1))))
(newline)
(write (guard (error (#t (error-object-message error))) (string-append "a" "b" "c" "d" 5)))
(newline)
