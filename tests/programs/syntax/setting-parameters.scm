;; A parameter takes one argument to set it, and no more.
(import (scheme base) (scheme write))

(define (show . items) (write items) (newline))
(define-syntax failure
  (syntax-rules ()
    ((_ expression)
     (guard (e (#t (cons (error-object-message e) (error-object-irritants e)))) expression))))

(define level (make-parameter 1))
(level 2)
(show (level))
(show (failure (level 'oops 7)) (failure (level 'swap 7)) (failure (level 'convert 7)))
(show (failure (level 1 2 3)) (level))

;; Setting converts once, and restoring does not convert.
(define tens (make-parameter 1 (lambda (n) (* n 10))))
(tens 2)
(show (tens) (parameterize ((tens 3)) (tens 4) (tens)) (tens))
(show (failure (tens 'a)) (tens))
(show (parameterize ((tens 3) (level 5) (tens 4)) (list (tens) (level))) (tens) (level))

;; A binding keeps what it was set to while a continuation is away from it.
(let ((resume #f))
  (parameterize ((level 'inner))
    (level 'changed)
    (call/cc (lambda (k) (set! resume k)))
    (show (level)))
  (show (level))
  (when (eqv? (level) 2)
    (level 'outer)
    (resume #f)))

(let ((console (current-output-port)) (text (open-output-string)))
  (current-output-port text)
  (display "a")
  (current-output-port console)
  (parameterize ((current-output-port console))
    (current-output-port text)
    (display "b"))
  (show (get-output-string text)))
(current-input-port (open-input-string "x"))
(show (read-char))
(show (failure (current-error-port 5)))
(show (car (failure (current-output-port 'swap (open-output-string)))))
(show (failure (parameterize ((5 1)) 0)))
