;; File options, positions, and a file that is both read and written through a transcoder.
(import (only (scheme base) define guard lambda let let* list quote)
        (only (scheme file) open-binary-output-file)
        (rnrs io ports) (rnrs io simple) (rnrs files))

(define (show . items) (write items) (newline))

(define (contents) (call-with-port (open-file-input-port "data") get-bytevector-all))

(define (refusal open)
  (guard (error ((i/o-file-already-exists-error? error) (list 'exists (i/o-error-filename error)))
                ((i/o-file-does-not-exist-error? error) 'missing))
    (open)))

(show (refusal (lambda () (open-file-output-port "data" (file-options no-create)))))

(let ((port (open-binary-output-file "data")))
  (put-bytevector port #u8(97 233 13 10 98 99 100))
  (show (port-position port))
  (close-port port))

(show (refusal (lambda () (open-output-file "data"))))

;; A bad argument does not cost the file its contents.
(show (guard (error (#t (contents))) (open-file-output-port "data" (file-options no-fail) 'some)))

(let* ((port (open-file-input/output-port "data" (file-options no-fail no-truncate)
                                          (buffer-mode line)
                                          (make-transcoder (latin-1-codec) (eol-style crlf))))
       (line (get-line port)))
  (write-char #\é port)
  (let* ((position (port-position port)) (next (read-char port)))
    (display "\n" port)
    (show line position next (output-port-buffer-mode port) (contents)))
  (close-port port))

(let* ((bytes (open-file-input-port "data"))
       (first (get-u8 bytes))
       (text (transcoded-port bytes (native-transcoder))))
  (show first (guard (error (#t 'closed)) (get-u8 bytes)) (port-position text) (get-line text)))

(delete-file "data")
(show (refusal (lambda () (delete-file "data"))))
