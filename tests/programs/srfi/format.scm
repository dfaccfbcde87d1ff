;; SRFI 28.
(import (scheme base) (scheme write) (srfi 28))

(define (show . items)
  (write items)
  (newline))

(define (show-failures . thunks)
  (for-each (lambda (thunk)
              (guard (e (#t (apply show (error-object-message e) (error-object-irritants e))))
                (show (thunk))))
            thunks))

(show (format "") (format "~a and ~s~%" "λ" "λ") (format "~~a ~A." '(#\x "y")))

(show-failures (lambda () (format "~a ~a" 1))
               (lambda () (format "~q"))
               (lambda () (format "50~"))
               (lambda () (format 'template)))
