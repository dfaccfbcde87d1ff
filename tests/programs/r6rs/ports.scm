;; The ports of each standard under the procedures of the other.
(import (scheme base) (scheme read) (scheme write) (except (rnrs io ports) binary-port?))

(define (show . items) (write items) (newline))

(define-syntax caught
  (syntax-rules ()
    ((_ test expression) (guard (error ((test error) 'caught)) expression))))

;; It gives one character at a time, so every service runs dry in the middle of its work.
(define (trickle text)
  (let ((at 0))
    (make-custom-textual-input-port "trickle"
      (lambda (buffer start count)
        (cond ((= at (string-length text)) 0)
              (else (string-set! buffer start (string-ref text at)) (set! at (+ at 1)) 1)))
      (lambda () at) (lambda (position) (set! at position)) #f)))

(let* ((port (trickle "(λ #0=(x) \"é\" #0#) rest\r\nline\r\nλμν"))
       (datum (read port)) (position (port-position port))
       (rest (read-line port)) (line (get-line port)) (two (read-string 2 port))
       (next (peek-char port)) (later (port-position port)))
  (show datum position rest line two next later)
  (set-port-position! port 1)
  (let* ((again (read-char port)) (all (get-string-all port)))
    (show again (string-length all) (port-eof? port))))

(let* ((log '())
       (port (make-custom-textual-output-port "log"
               (lambda (text start count)
                 (set! log (cons (string-ref text start) log))
                 1)
               #f #f (lambda () (set! log (cons #\. log))))))
  (parameterize ((current-output-port port))
    (write '(λ "a"))
    (write-char #\b)
    (newline))
  (close-port port)
  (close-port port)
  (show (list->string (reverse log)) (caught error-object? (write-char #\c port))))

(let ((port (make-custom-binary-input-port "bad" (lambda (bytes start count) (+ count 1))
                                           #f #f #f)))
  (show (caught error-object? (read-u8 port)) (caught error-object? (read-char port))))

;; A position is in the bytes beneath, whatever has been decoded ahead.
(let* ((bytes (bytevector #xFF #xFE 97 0 13 0 10 0 #x3D #xD8 0 #xDE #x3D #xD8 98 0))
       (port (open-bytevector-input-port bytes (make-transcoder (utf-16-codec) 'crlf)))
       (line (read-line port)) (position (port-position port)) (rest (get-string-all port)))
  (set-port-position! port position)
  (show line position (map char->integer (string->list rest)) (char->integer (read-char port))))

(let* ((port (open-bytevector-input-port (bytevector 97 #xC0 98)
                                         (make-transcoder (utf-8-codec) 'none 'raise)))
       (before (read-char port)) (fault (caught i/o-decoding-error? (read-char port))))
  (show before fault (read-char port)))

(show (string->bytevector "aλ\n" (make-transcoder (latin-1-codec) 'crlf))
      (bytevector->string (bytevector #xED #xA0 #x80 97)
                          (make-transcoder (utf-8-codec) 'lf 'ignore))
      (caught i/o-encoding-error?
              (string->bytevector "λ" (make-transcoder (latin-1-codec) 'lf 'raise))))

(let-values (((port extract) (open-bytevector-output-port)))
  (write-bytevector (bytevector 1 2 3) port)
  (set-port-position! port 1)
  (write-u8 9 port)
  (let* ((fault (caught i/o-invalid-position-error? (set-port-position! port 4)))
         (first (extract)))
    (show fault first (extract))))

(let ((port (transcoded-port (standard-output-port) (native-transcoder))))
  (display "in ")
  (put-string port "the order" 4)
  (close-port port)
  (newline))
