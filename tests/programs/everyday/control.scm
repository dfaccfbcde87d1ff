;; Binding, escaping, checking and string ports.

(define-syntax show
  (syntax-rules ()
    ((_ expression ...) (begin (write (list expression ...)) (newline)))))

(define-syntax fails
  (syntax-rules ()
    ((_ expression)
     (guard (e (#t (show (error-object-message e) (error-object-irritants e)))) expression))))

(define depth 0)
(define (current-depth) depth)
(show (fluid-let ((depth 1)) (current-depth)) (let/cc k (fluid-let ((depth 2)) (k depth))) depth)
(show (receive (a . b) (values 1 2) (list a b)) (call/1cc (lambda (k) (+ 1 (k 2))))
      ((named-lambda (twice x) (* 2 x)) 4))
(show (assert (+ 1 2)) (map assert '(1)))
(fails (assert (= depth 1) "why"))
(fails (assertion-violation 'mine "bad" 1))
(show (with-output-to-string (lambda () (displayln "a") (write-line "b")))
      (call-with-output-string (lambda (port) (write 'a port) (newline port)))
      (with-input-from-string "(1) 2" read))
(let ((port (open-output-string)))
  (show (parameterize ((current-error-port port)) (receive all (time (values 1 2)) all))
        (read (open-input-string (get-output-string port)))))
