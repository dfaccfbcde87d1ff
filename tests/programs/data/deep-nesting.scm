;; equal?, write and read take no C stack for each level of nesting.
;; Too large for collector stress.
(import (scheme base) (scheme write) (scheme read))

(define (show . items)
  (write items)
  (newline))

(define (nest wrap core)
  (do ((depth 0 (+ depth 1))
       (datum core (wrap datum)))
      ((= depth 300000) datum)))

(define (check wrap)
  (let ((datum (nest wrap 'core))
        (port (open-output-string)))
    (write datum port)
    (let ((text (get-output-string port)))
      (show (string-length text)
            (substring text 0 12)
            (equal? datum (read (open-input-string text)))
            (equal? datum (nest wrap 'other))))))

(check list)
(check vector)
(check (lambda (datum) (list datum (string #\s))))
